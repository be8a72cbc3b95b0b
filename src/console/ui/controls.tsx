// The cards, buttons and forms from which the page is made.
import type { ComponentChildren, VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import { clearErrors, useAction, useEscape, useFocusInside } from './hooks.js';

export function ErrorLine({ error }: { error: string | undefined }): VNode | null {
  if (!error) return null;
  return (
    <p class="error" role="alert">
      {error}
    </p>
  );
}

interface CardProps {
  title: string;
  note?: string;
  children: ComponentChildren;
}

export function Card({ title, note, children }: CardProps): VNode {
  const id = useId();
  return (
    <section class="card" aria-labelledby={id}>
      <div class="card-head">
        <h2 id={id}>{title}</h2>
        {note && <p class="note">{note}</p>}
      </div>
      {children}
    </section>
  );
}

interface ButtonProps {
  label: string;
  /** Tells the button from its namesakes in a list, for screen readers. */
  of?: string;
  look?: 'link' | 'link add' | 'link remove' | 'primary' | 'danger';
  /** For a button that opens something below it: whether that is open. */
  isExpanded?: boolean;
  onClick(): unknown;
}

export function Button({ label, of, look, isExpanded, onClick }: ButtonProps): VNode {
  function press(): void {
    clearErrors();
    onClick();
  }
  return (
    <button type="button" class={look} aria-label={of && `${label} ${of}`} aria-expanded={isExpanded} onClick={press}>
      {label}
    </button>
  );
}

interface SwitchProps {
  label: string;
  isOn: boolean;
  showsLabel?: boolean;
  onClick(): unknown;
}

export function Switch({ label, isOn, showsLabel, onClick }: SwitchProps): VNode {
  return (
    <button type="button" class="switch" role="switch" aria-checked={isOn} aria-label={label} onClick={onClick}>
      {showsLabel && label}
    </button>
  );
}

interface FormProps {
  /** Names the form for screen readers. */
  name: string;
  submit: string;
  /** Fields and button share one line. */
  isInline?: boolean;
  onSubmit(): unknown;
  /** A form that can be cancelled has just been opened, so it takes the focus. Escape cancels it. */
  onCancel?: () => void;
  children?: ComponentChildren;
}

export function Form({ name, submit, isInline, onSubmit, onCancel, children }: FormProps): VNode {
  const { run, error, isBusy } = useAction();
  const form = useFocusInside<HTMLFormElement>(onCancel !== undefined);
  useEscape(form, onCancel);
  const look = isInline ? 'inline-form' : 'form';
  return (
    <form
      ref={form}
      class={onCancel ? `${look} opened` : look}
      aria-label={name}
      aria-busy={isBusy}
      onSubmit={(event) => {
        event.preventDefault();
        run(onSubmit);
      }}
    >
      {children}
      <div class="row">
        <button type="submit" class={isInline ? undefined : 'primary'}>
          {submit}
        </button>
        {onCancel && <Button label="Cancel" onClick={onCancel} />}
      </div>
      <ErrorLine error={error} />
    </form>
  );
}

interface ConfirmProps {
  question: string;
  yes: string;
  onYes(): unknown;
  onNo(): void;
}

/** Asks before something that cannot be undone. Cancel comes first, so that a second Enter does no harm. */
export function Confirm({ question, yes, onYes, onNo }: ConfirmProps): VNode {
  const { run, error } = useAction();
  const box = useFocusInside<HTMLDivElement>();
  useEscape(box, onNo);
  return (
    <div ref={box} class="confirm" role="alertdialog" aria-label={question}>
      <p>{question}</p>
      <div class="row">
        <Button label="Cancel" onClick={onNo} />
        <Button label={yes} look="danger" onClick={() => run(onYes)} />
      </div>
      <ErrorLine error={error} />
    </div>
  );
}

/** The detail view: something exactly as the API has it, after any `words` on it. */
export function ApiDetails({ value, words }: { value: unknown; words?: string }): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="api" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{words ? 'Details' : 'Technical details'}</summary>
      {isOpen && words && <p class="note">{words}</p>}
      {isOpen && <pre>{JSON.stringify(value, null, 2)}</pre>}
    </details>
  );
}
