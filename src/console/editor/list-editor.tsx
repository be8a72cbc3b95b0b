import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Button } from '../ui/controls.js';

interface Props<Item> {
  /** What one item is called, such as "Exception". */
  noun: string;
  add: string;
  items: Item[] | undefined;
  blank: Item;
  /** The last item cannot be removed, because that would widen the rule without a word. */
  keepsOne?: boolean;
  onChange(items: Item[] | undefined): void;
  children(item: Item, onChange: (item: Item) => void): ComponentChildren;
}

/** The windows or the matchers of a rule, each in a box of its own. The API takes no empty list, so none is undefined. */
export function ListEditor<Item>({ noun, add, items = [], blank, keepsOne, onChange, children }: Props<Item>): VNode {
  const list = useRef<HTMLDivElement>(null);
  // Fields remember what was typed in them, so a box must keep its key when one before it is removed.
  const keys = useRef<symbol[]>([]);
  keys.current = items.map((_, index) => keys.current[index] ?? Symbol());
  const shownCount = useRef(items.length);

  useLayoutEffect(() => {
    const hasGrown = items.length > shownCount.current;
    shownCount.current = items.length;
    if (hasGrown) list.current?.querySelector<HTMLElement>(':scope > fieldset:last-of-type select')?.focus();
  }, [items.length]);

  function remove(index: number): void {
    keys.current.splice(index, 1);
    list.current?.querySelector<HTMLElement>(':scope > button')?.focus();
    onChange(items.length > 1 ? items.toSpliced(index, 1) : undefined);
  }

  return (
    <div ref={list} class="boxes">
      {items.map((item, index) => (
        <fieldset key={keys.current[index]} class="box">
          <legend>{`${noun} ${index + 1}`}</legend>
          {children(item, (next) => onChange(items.with(index, next)))}
          {(items.length > 1 || !keepsOne) && (
            <Button label="Remove" of={`${noun} ${index + 1}`} look="link remove" onClick={() => remove(index)} />
          )}
        </fieldset>
      ))}
      <Button label={add} look="link add" onClick={() => onChange([...items, blank])} />
    </div>
  );
}
