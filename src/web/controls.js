// The form. Each field is named after the parameter that it sets.
import { byId, find } from "./dom.js";

const SERVERS_AT_PEAK = 25;
const form = find("#controls", HTMLFormElement);
const powerUpSlider = find("#power-up-slider", HTMLInputElement);
const headroom = find("#headroom", HTMLInputElement);

let fleetChosen = false;

/** @param {string} name */
function field(name) {
  const found = form.elements.namedItem(name);
  return found instanceof HTMLInputElement || found instanceof HTMLSelectElement ? found : null;
}

/**
 * The parameters that one part of the form sets.
 * @param {"reading" | "solving"} part
 * @returns {import("./service.js").Query}
 */
export function parametersOf(part) {
  const entries = [...new FormData(form)].map(([name, value]) => [name, String(value)]);
  return Object.fromEntries(
    entries.filter(([name, value]) => value && byId(part).querySelector(`[name=${name}]`)),
  );
}

function showSliders() {
  const powerUpCost = Number(field("power_up_cost")?.value);
  powerUpSlider.max = String(Math.max(Number(powerUpSlider.max), Math.ceil(powerUpCost)));
  powerUpSlider.value = String(powerUpCost);

  const percent = Math.round(100 * (1 - Number(field("max_utilization")?.value)));
  headroom.value = String(percent);
  byId("headroom-value").textContent = `${percent}%`;
}

/** @param {Record<string, unknown>} values a field is emptied for a value that it cannot show */
export function fill(values) {
  for (const [name, value] of Object.entries(values)) {
    const target = field(name);
    if (target) target.value = typeof value === "object" ? "" : String(value);
  }
  showSliders();
}

/** @param {Record<string, unknown> | null} request the parameters that came with the file */
export function reset(request) {
  form.reset();
  fill(request ?? { max_utilization: 0.8 });
  fleetChosen = Boolean(request);
}

/**
 * Round figures that give a fleet worth looking at, for a trace in any unit.
 * @param {number} peak
 */
export function suggestFleet(peak) {
  if (fleetChosen) return;
  const capacity = Number((Math.max(peak, 1e-9) / SERVERS_AT_PEAK).toPrecision(1));
  fill({ server_capacity: capacity, max_servers: 4 * SERVERS_AT_PEAK });
}

/** @param {string} name */
export function reveal(name) {
  field(name)?.closest("details")?.setAttribute("open", "");
}

/** @param {(part: "reading" | "solving") => void} changed */
export function onChange(changed) {
  form.addEventListener("submit", (event) => event.preventDefault());
  byId("reading").addEventListener("change", () => changed("reading"));
  byId("solving").addEventListener("input", ({ target }) => {
    if (target === powerUpSlider) fill({ power_up_cost: powerUpSlider.value });
    else if (target === headroom) fill({ max_utilization: (100 - Number(headroom.value)) / 100 });
    else showSliders();
    fleetChosen ||= target === field("server_capacity") || target === field("max_servers");
    changed("solving");
  });
}
