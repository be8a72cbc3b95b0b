// A country and a time zone, for the forms that create or change a phone or a policy.
import type { VNode } from 'preact';
import { REGIONS } from '../model/regions.js';
import { SelectField } from './fields.js';

export interface Place {
  region: string;
  timeZone: string;
}

const COUNTRIES = REGIONS.map(({ code, name }) => [code, name] as const).sort(([, a], [, b]) => a.localeCompare(b));
const ZONES = [...new Set([...Intl.supportedValuesOf('timeZone'), 'UTC'])].map(
  (zone) => [zone, zone.replaceAll('_', ' ')] as const,
);

export function PlaceFields({ value, onChange }: { value: Place; onChange(fields: Partial<Place>): void }): VNode {
  return (
    <div class="fields wide">
      <SelectField
        label="Country"
        choices={[['', "That of the phone's number"], ...COUNTRIES]}
        value={value.region}
        onChange={(region) => onChange({ region })}
      />
      <SelectField
        label="Time zone"
        choices={[['', 'None'], ...ZONES]}
        value={value.timeZone}
        onChange={(timeZone) => onChange({ timeZone })}
      />
    </div>
  );
}
