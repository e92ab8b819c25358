import { hasTimeOfDay, isNumberText } from '../../sql/spec-values.js';
import { isExactNumber, isLongerThanFloat, scaleOf } from './compare.js';
import { constantText } from './editable-tree.js';
import type { BoundCast, Probe } from './probe.js';

/** How many digits a number has after the point, without the zeros at the end. */
function usedScaleOf(text: string): number {
  const [mantissa, exponent = '0'] = text.trim().toLowerCase().split('e');
  const digits = mantissa.replace(/\D/g, '');
  const zeros = digits.length - digits.replace(/0+$/, '').length;
  return zeros === digits.length ? 0 : (mantissa.split('.').at(1)?.length ?? 0) - zeros - Number(exponent);
}

/** The default of lag or lead is cast to the first argument's type, however narrow. Whether that may change it. */
export function mayChangeDefault({ from: fromType, to: toType, operand }: BoundCast, probe: Probe): boolean {
  const [from, to] = [fromType, toType].map((type) => type.replaceAll('[]', ''));
  const constant = operand && probe.constants.get(operand);
  if (from === to || from.includes('NULL')) return false;
  const text = constant?.value === undefined ? undefined : constantText(constant);
  const isFloat = from === 'DOUBLE' || from === 'FLOAT';
  if (isExactNumber(to)) {
    if (text !== undefined) return isNumberText(text) && usedScaleOf(text) > scaleOf(to);
    return isFloat || from === 'VARCHAR' || scaleOf(from) > scaleOf(to);
  }
  if (to === 'DATE' && from === 'VARCHAR') return text === undefined || hasTimeOfDay(text);
  if (to === 'DATE' || to === 'TIME') return from.startsWith('TIMESTAMP');
  if (to === 'BOOLEAN') return (isFloat || isExactNumber(from)) && text !== '0' && text !== '1';
  if (to === 'FLOAT') return text === undefined || Math.fround(Number(text)) !== Number(text);
  // A list of doubles or a struct.
  return to === 'DOUBLE' ? isLongerThanFloat(from) : to.startsWith('{');
}
