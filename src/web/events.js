// The events that the user knows about. They are kept as JSON in a field of the form.
import * as controls from "./controls.js";
import { byId, confirmed, find, make } from "./dom.js";
import { call, withFiles } from "./service.js";

/**
 * @typedef {{name?: string, start?: string, end?: string, days?: string | string[], load_factor?: number,
 *   min_servers?: number, max_servers?: number, ignore?: boolean}} KnownEvent
 * @typedef {{event: KnownEvent, periods: {start: string, end: string}[]}} ReadEvent
 */

const NUMBERS = ["load_factor", "min_servers", "max_servers"];
const dialogForm = find("#event-dialog form", HTMLFormElement);

/** @returns {KnownEvent[]} */
function listed() {
  try {
    const events = JSON.parse(controls.parametersOf("events").events ?? "[]");
    return Array.isArray(events) ? events : [];
  } catch {
    return []; // the service will say what is wrong with it
  }
}

/** @param {KnownEvent[]} events */
function replaceAll(events) {
  controls.change("events", JSON.stringify(events));
  showEvents();
}

/** @param {KnownEvent} event */
function describe({ start, end, days, load_factor, min_servers, max_servers, ignore }) {
  const times = [...new Set([start, end])].filter(Boolean).join(" to ").replaceAll("T", " ");
  const effects = [
    load_factor !== undefined && `${load_factor} times the load`,
    min_servers !== undefined && `at least ${min_servers}`,
    max_servers !== undefined && `at most ${max_servers}`,
    ignore && "ignored",
  ];
  return `${[days ?? []].flat().join(", ")} ${times}: ${effects.filter(Boolean).join(", ")}`.trim();
}

/**
 * @param {string} label
 * @param {string} detail
 * @param {string} verb
 * @param {() => void} onclick
 */
const row = (label, detail, verb, onclick) =>
  make("li", make("span", label, " ", make("small", detail)),
    Object.assign(make("button", verb), { type: "button", onclick }));

export function showEvents() {
  const events = listed();
  const rows = events.map((event, index) =>
    row(event.name ?? `event ${index + 1}`, describe(event), "Remove",
      () => replaceAll(events.filter((_, i) => i !== index))),
  );
  byId("event-list").replaceChildren(...rows);
}

/** @param {KnownEvent[]} unusual */
export function showUnusualDays(unusual) {
  const rows = unusual.map((event) =>
    row([...new Set([event.start, event.end])].join(" to "), event.name ?? "", "Ignore",
      () => replaceAll([...listed(), event])),
  );
  byId("unusual-days").replaceChildren(...rows);
  byId("unusual").hidden = rows.length === 0;
}

/** @param {string} date */
export async function askForEvent(date = "") {
  dialogForm.reset();
  find("#event-start", HTMLInputElement).value = date;
  if (!(await confirmed("event-dialog"))) return;
  const fields = [...new FormData(dialogForm)].map(([name, value]) => [name, String(value).trim()]);
  const typed = fields.filter(([, text]) => text).map(([name, text]) => {
    if (name === "ignore") return [name, true];
    return [name, NUMBERS.includes(name) && !Number.isNaN(Number(text)) ? Number(text) : text];
  });
  replaceAll([...listed(), Object.fromEntries(typed)]);
}

/**
 * The service reads the table, in a backtest of one empty step, and gives its events back as JSON.
 * @param {File} file
 */
async function addTable(file) {
  const { timezone, date_order, decimal_mark } = controls.parametersOf("reading");
  const nothing = { load: [0], start: "2000-01-01T00:00:00Z", step_seconds: 60, power_up_cost: 0, include_load: true };
  const request = new Blob([JSON.stringify({ ...nothing, timezone, date_order, decimal_mark })]);
  /** @type {{events?: ReadEvent[], warnings: import("./service.js").Warning[]}} */
  const { events = [], warnings } = await (await call("backtest", {}, withFiles(request, [["events", file]]))).json();
  byId("event-notes").textContent = warnings.find(({ code }) => code === "unused_column")?.detail ?? "";
  replaceAll([...listed(), ...events.map(({ event }) => event)]);
}

/** @param {(error: unknown) => void} fail */
export function offerEvents(fail) {
  const picker = find("#event-table", HTMLInputElement);
  byId("add-event").addEventListener("click", () => askForEvent());
  byId("choose-events").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    if (picker.files?.[0]) addTable(picker.files[0]).catch(fail);
    picker.value = "";
  });
}
