// Fields for a strategy's options, made from its schema. Whatever no plain field can hold is shown as JSON.
import type { VNode } from 'preact';
import type { Rule, Schema } from '../model/types.js';
import { JsonField, NumberField, SelectField, TextField } from '../ui/fields.js';
import { CHOICE_WORDS, OPTION_LABELS } from '../words/strategies.js';

type Options = Rule['options'];

interface Props {
  rule: Rule;
  /** Undefined if the strategy is no longer installed. */
  schema: Schema | undefined;
  onChange(options: Options): void;
}

const choicesOf = (schema: Schema): unknown[] | undefined => (schema.type === 'boolean' ? [true, false] : schema.enum);

/** An empty field means that the option is left out, so a text field cannot hold the empty text. */
function fitsField(schema: Schema, value: unknown): boolean {
  const choices = choicesOf(schema);
  if (choices) return value === undefined || choices.includes(value);
  if (schema.type === 'string') return value === undefined || (typeof value === 'string' && /^[^\r\n]+$/.test(value));
  const isNumeric = schema.type === 'integer' || schema.type === 'number';
  return isNumeric && (value === undefined || typeof value === 'number');
}

/** Whether a schema lists all its options, so that there is nothing else to enter. */
function isClosed({
  type,
  properties,
  required,
  title,
  description,
  additionalProperties,
  ...others
}: Schema): boolean {
  const refusesOthers = properties ? !additionalProperties : additionalProperties === false;
  return refusesOthers && Object.keys(others).length === 0;
}

export function OptionFields({ rule: { strategy, options }, schema = {}, onChange }: Props): VNode {
  const listed = Object.entries(schema.properties ?? {});
  const plain = new Map(listed.filter(([key, each]) => fitsField(each, options[key])));
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  const inFields = Object.fromEntries(entries.filter(([key]) => plain.has(key)));
  const inJson = Object.fromEntries(entries.filter(([key]) => !plain.has(key)));
  const unshown = listed.map(([key]) => key).filter((key) => !plain.has(key));
  const needsJson = unshown.length > 0 || Object.keys(inJson).length > 0 || !isClosed(schema);
  function set(key: string, value: unknown): void {
    const others = Object.fromEntries(entries.filter(([each]) => each !== key));
    onChange(value === undefined ? others : { ...options, [key]: value });
  }
  return (
    <>
      {[...plain].map(([key, each]) => (
        <Option
          key={key}
          strategy={strategy}
          name={key}
          schema={each}
          value={options[key]}
          onChange={(value) => set(key, value)}
        />
      ))}
      {needsJson && (
        <JsonField
          label="Other options, as JSON"
          hint={unshown.length > 0 ? `It takes: ${unshown.join(', ')}.` : undefined}
          value={inJson}
          onChange={(next) => onChange({ ...inFields, ...next })}
        />
      )}
    </>
  );
}

interface OptionProps {
  strategy: string;
  name: string;
  schema: Schema;
  value: unknown;
  onChange(value: unknown): void;
}

const asText = (value: unknown): string => (typeof value === 'string' ? value : (JSON.stringify(value) ?? ''));

function Option({ strategy, name, schema, value, onChange }: OptionProps): VNode {
  const builtIn = OPTION_LABELS.get(`${strategy} ${name}`);
  const words = { label: builtIn?.label ?? schema.title ?? name, hint: builtIn ? undefined : schema.description };
  const empty = builtIn?.empty ?? asText(schema.default);

  const choices = choicesOf(schema)?.filter((choice) => choice !== builtIn?.usual);
  if (choices) {
    const wordsFor = (choice: unknown): string => (builtIn && CHOICE_WORDS.get(choice)) || asText(choice);
    // Choices go by their index, since a list in a form holds only text. -1 is no choice.
    const numbered = choices.map((choice, index) => [`${index}`, wordsFor(choice)] as const);
    return (
      <SelectField
        {...words}
        choices={[['-1', builtIn?.empty ?? 'Not set'], ...numbered]}
        value={`${choices.indexOf(value)}`}
        onChange={(index) => onChange(choices[Number(index)])}
      />
    );
  }
  if (schema.type === 'string')
    return (
      <TextField
        {...words}
        placeholder={empty}
        value={asText(value)}
        onChange={(text) => onChange(text || undefined)}
      />
    );
  return <NumberField {...words} placeholder={empty} value={value as number | undefined} onChange={onChange} />;
}
