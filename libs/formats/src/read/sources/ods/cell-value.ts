import { isoText, numberText, timeText } from '../workbook/cell-text.js';
import { PLAIN } from '../workbook/number-formats.js';
import type { Attributes } from '../workbook/xml.js';

const DURATION = /^(-?)P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/;
const UNIT_MS = [86_400_000, 3_600_000, 60_000, 1000];

/** A cell as canonical text, from its typed value. `shown` is the text that the sheet displays. */
export function cellText(attributes: Attributes, shown: string): string {
  if (attributes['calcext:value-type'] === 'error') return shown;
  // LibreOffice keeps a boolean that has no format as a formula with a number.
  const constant = /^of:=(TRUE|FALSE)\(\)$/.exec(attributes['table:formula'] ?? '');
  if (constant) return constant[1].toLowerCase();
  switch (attributes['office:value-type']) {
    case 'float':
    case 'percentage':
    case 'currency':
      return numberOrCode(attributes['office:value'] ?? shown, shown);
    case 'date': {
      const date = attributes['office:date-value'] ?? shown;
      return isoText(date, { kind: shown.includes(':') ? 'DATE_TIME' : 'DATE' });
    }
    case 'time':
      return durationText(attributes['office:time-value'] ?? '') ?? shown;
    case 'boolean':
      return (attributes['office:boolean-value'] ?? shown).toLowerCase();
    default:
      return shown;
  }
}

/** A number that is shown with leading zeros is an id, such as a ZIP code. */
function numberOrCode(value: string, shown: string): string {
  const isCode = /^0\d([\d /-]*\d)?$/.test(shown) && Number(shown.replace(/\D/g, '')) === Number(value);
  return isCode ? shown : numberText(value, PLAIN, false);
}

function durationText(duration: string): string | undefined {
  const [, sign, ...parts] = (DURATION.exec(duration) ?? []) as (string | undefined)[];
  if (sign === undefined) return undefined;
  const ms = Math.round(parts.reduce((sum, part, index) => sum + Number(part ?? 0) * UNIT_MS[index], 0));
  return timeText(sign ? -ms : ms);
}
