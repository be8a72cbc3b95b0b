/** The parts of a JSON Schema that we read ourselves: for advice, for examples, and to convert a form's text. */
export interface JsonSchema {
  type?: string | string[];
  description?: string;
  examples?: unknown[];
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  minimum?: number;
  anyOf?: JsonSchema[];
  items?: JsonSchema;
  readOnly?: boolean;
  properties?: Record<string, JsonSchema>;
  required?: string[];
  /** What to tell someone who sends a field that this object does not have. */
  'x-advice'?: string;
  /** In a query or a form, an empty value of this field is an error rather than absent. */
  'x-refuses-empty'?: boolean;
}
