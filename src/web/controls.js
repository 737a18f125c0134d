// The form. Each field is named after its parameter, and its data-part says which calls take it.
// A guess is shown as an empty field's placeholder, so it is never mistaken for the user's value.
import { byId, find } from "./dom.js";
import { asSentence } from "./format.js";

/**
 * @typedef {import("./service.js").Query} Query
 * @typedef {"reading" | "fleet" | "risk" | "measurement" | "today" | "plan" | "commitment" | "events"} Part
 */

const SERVERS_AT_PEAK = 25;
const form = find("#controls", HTMLFormElement);
const inputs = [...form.elements].filter(
  (element) => element instanceof HTMLInputElement || element instanceof HTMLSelectElement,
);
const fields = inputs.filter(({ type }) => type !== "file");

/** @type {Query} */
let guesses = {};
/** @type {Query | null} the user's settings, while the form shows those of a request file */
let setAside = null;

/** @param {string} name */
const field = (name) => fields.find((candidate) => candidate.name === name);

/** @param {string} name */
export const hasControl = (name) => inputs.some((input) => input.name === name);

/** @returns {Query} */
const typed = () => Object.fromEntries(fields.map(({ name, value }) => [name, value.trim()]).filter(([, v]) => v));

/** @returns {Query} */
function guessesInUse() {
  const chosen = typed();
  const hasCurve = fields.some((curve) => byId("curve").contains(curve) && curve.name in chosen);
  return Object.fromEntries(
    Object.entries(guesses).filter(([name]) => !(name in chosen) && !(hasCurve && name === "server_price")),
  );
}

/**
 * @param {Part[]} parts
 * @returns {Query}
 */
export function parametersOf(...parts) {
  const values = { ...guessesInUse(), ...typed() };
  const wanted = fields.filter(({ name, dataset }) => name in values && parts.some((part) => part === dataset.part));
  return Object.fromEntries(wanted.map(({ name }) => [name, values[name]]));
}

/** @param {Element} input */
const fileIn = (input) => (input instanceof HTMLInputElement ? input.files?.[0] : undefined);

/** @returns {[string, File][]} each second file, with its parameter's name */
export const secondFiles = () =>
  inputs.flatMap((input) => {
    const file = fileIn(input);
    return file && input.name ? [[input.name, file]] : [];
  });

/** @param {string} name */
const labelOf = (name) =>
  inputs.find((input) => input.name === name)?.closest("label")?.firstChild?.textContent?.trim();

/** The labels of the fields whose values are guesses. */
export const guessedLabels = () => Object.keys(guessesInUse()).map((name) => labelOf(name) ?? name);

/**
 * A message from the service as a sentence, with each field's label in place of its parameter.
 * A name such as "series" is also an ordinary word, and one in quotes is the file's own.
 * @param {string} message
 */
export function withLabels(message) {
  const text = message.replace(/(?<![\w'"])(?:[a-z]+(?:_[a-z]+)+|(?<=set )[a-z]+)(?![\w=])/g, (name) => {
    const label = labelOf(name);
    return label ? `\u201c${label}\u201d` : name;
  });
  return asSentence(text);
}

function showState() {
  const inUse = guessesInUse();
  for (const input of fields) {
    const label = input.closest("label");
    if (input instanceof HTMLInputElement && (input.name in inUse || label?.classList.contains("guess"))) {
      input.placeholder = inUse[input.name] ?? "";
    }
    label?.classList.toggle("guess", input.name in inUse);
  }
  byId("start-over").hidden = Object.keys(typed()).length === 0 && !inputs.some(fileIn);
  const query = String(new URLSearchParams(setAside ?? typed()));
  history.replaceState(null, "", query ? `?${query}` : location.pathname);
}

/** @param {Record<string, unknown>} values a field is emptied for a value that it cannot show */
export function fill(values) {
  for (const [name, value] of Object.entries(values)) {
    const target = field(name);
    if (!target) continue;
    if (typeof value !== "object" || name === "allowed_servers") target.value = String(value);
    else target.value = name === "events" ? JSON.stringify(value) : "";
  }
  showState();
}

/**
 * Sets a field as if the user had typed in it.
 * @param {string} name
 * @param {string} value
 */
export function change(name, value) {
  fill({ [name]: value });
  field(name)?.dispatchEvent(new Event("input"));
}

/** Empties every field. */
export function reset() {
  setAside &&= {};
  form.reset();
  showState();
}

export function forgetGuesses() {
  guesses = {};
}

/**
 * Settings carry over from one file to the next, except for those about reading the last one.
 * @param {Record<string, unknown> | null} request the parameters that came with the file
 * @param {boolean} replacesFile
 */
export function startFile(request, replacesFile) {
  const kept = Object.entries(setAside ?? typed());
  const settings = Object.fromEntries(
    kept.filter(([name]) => !replacesFile || !["reading", "events"].includes(field(name)?.dataset.part ?? "")),
  );
  setAside = request && settings;
  forgetGuesses();
  form.reset();
  fill(request ?? settings);
}

/**
 * Guesses what the user has not said, with a fleet that is worth looking at for load in any unit.
 * @param {number} peak
 * @param {boolean} stepIsKnown
 */
export function guessFor(peak, stepIsKnown) {
  if (setAside) return;
  const hasPrices = "price_column" in typed() || secondFiles().some(([name]) => name === "price");
  guesses = {
    server_capacity: String(Number((Math.max(peak, 1e-9) / SERVERS_AT_PEAK).toPrecision(1))),
    server_price: hasPrices ? "1" : "0.10",
    boot_seconds: "5m",
    max_unserved: "1%",
    hpa_utilization: "70%",
    hpa_window_seconds: "5m",
    hpa_min_servers: "1",
    ...(!stepIsKnown && { step_seconds: "5m" }),
  };
  showState();
}

/** @param {string} name */
export function reveal(name) {
  field(name)?.closest("details")?.setAttribute("open", "");
}

/** @param {(mustReadAgain: boolean) => void} changed */
export function onChange(changed) {
  form.addEventListener("submit", (event) => event.preventDefault());
  for (const input of inputs) {
    const aboutReading = input.dataset.part === "reading" || input.type === "file";
    input.addEventListener(aboutReading ? "change" : "input", () => {
      showState();
      changed(aboutReading);
    });
  }
}

fill(Object.fromEntries(new URLSearchParams(location.search)));
