// Numbers and sentences for people.

/** @param {number} value */
export const formatNumber = (value) =>
  value.toLocaleString("en", Math.abs(value) < 1000 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: 0 });

const SMALLEST_SHARE = 1e-6;

/** @param {number} share */
export function formatShare(share) {
  if (share !== 0 && Math.abs(share) < SMALLEST_SHARE) return "under 0.0001%";
  return `${(100 * share).toLocaleString("en", { maximumSignificantDigits: Math.abs(share) < 0.01 ? 2 : 3 })}%`;
}

/** @param {string} text */
const sentence = (text) => (text.endsWith(".") ? text : `${text}.`);

/**
 * A month's cost if the step's length is known, and otherwise the whole trace's.
 * @param {{cost: number, cost_per_month?: number}} costed
 */
export const costOf = ({ cost, cost_per_month }) => cost_per_month ?? cost;

/** @param {string} text a message from the service; one that starts with a parameter's name keeps its case */
export const asSentence = (text) =>
  sentence(/^\w*_/.test(text) ? text : `${text.charAt(0).toUpperCase()}${text.slice(1)}`);
