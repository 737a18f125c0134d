// Puts figures, warnings and problems on the page.
import { withLabels } from "./controls.js";
import { byId, find, make } from "./dom.js";
import { costOf, formatNumber, formatShare } from "./format.js";
import { Problem } from "./service.js";

/**
 * @typedef {import("./service.js").Backtest} Backtest
 * @typedef {import("./service.js").Outcome} Outcome
 * @typedef {import("./service.js").Figures} Figures
 */

const POLICY_NAMES = {
  adaptive: "rightsize (adaptive)",
  observed: "What you ran",
  hpa: "Your HPA today",
  hpa_tuned: "Best HPA, with hindsight",
  static_tuned: "Best fixed fleet",
  static: "A fleet for the peak",
};
const HOURS_IN_A_MONTH = 730;

/**
 * @param {string} name
 * @param {import("./service.js").Trace} [trace]
 */
export function showSource(name, trace) {
  const facts = [trace ? `${formatNumber(trace.load.length)} steps` : "Not read yet"];
  if (trace?.step_seconds) facts.push(`of ${trace.step_seconds} s`);
  if (trace?.start) facts.push(`from ${trace.start}`);
  byId("source-name").textContent = name;
  byId("source-facts").textContent = facts.join(" ");
}

/**
 * What really ran if that is known, and otherwise the user's HPA.
 * @param {Backtest} backtest
 */
export function todayOf({ policies }) {
  const policy = policies.observed ? "observed" : "hpa";
  return { label: POLICY_NAMES[policy], outcome: policies[policy] };
}

/** @param {{cost_per_month?: number}} costed */
const periodOf = (costed) => (costed.cost_per_month === undefined ? " in all" : " a month");

/**
 * @param {string} id
 * @param {Figures | undefined} figures
 * @param {string} hint
 */
function showCard(id, figures, hint) {
  const shown = figures ? [formatNumber(costOf(figures)), make("small", periodOf(figures))] : [];
  find(`#${id} .figure`, HTMLElement).replaceChildren(...shown);
  find(`#${id} .dropped`, HTMLElement).textContent =
    figures ? `dropping ${formatShare(figures.unserved_load)} of the load` : "";
  find(`#${id} .hint`, HTMLElement).textContent = hint;
}

/**
 * @param {Figures} ours
 * @param {Figures} theirs
 */
function compare(ours, theirs) {
  const change = theirs.cost > 0 ? ours.cost / theirs.cost - 1 : 0;
  const direction = change < 0 ? "less than" : "more than";
  return Math.abs(change) < 0.0005 ? "the same as" : `${formatShare(Math.abs(change))} ${direction}`;
}

/** @param {Outcome} outcome */
const describeReserved = ({ committed_servers }) =>
  committed_servers === undefined ? "" : `This has ${committed_servers} reserved.`;

/**
 * The cards are at equal risk: they drop no more than today, and no more than was asked.
 * @param {Backtest} backtest
 */
function showCards(backtest) {
  const advice = backtest.advice?.equal_risk ?? backtest.advice;
  const today = todayOf(backtest);
  const [hpa, live] = [advice?.hpa, advice?.adaptive ?? backtest.policies.adaptive];
  const missed = advice !== undefined && live.unserved_load > advice.max_unserved;

  find("#today h2", HTMLElement).textContent = today.label;
  showCard("today", today.outcome, describeReserved(today.outcome));
  if (!hpa) showCard("retuned", undefined, "There is no advice for these settings.");
  else if (hpa.leave_as_is) showCard("retuned", today.outcome, hpa.reason);
  else showCard("retuned", hpa, `That is ${compare(hpa, today.outcome)} today. ${hpa.reason}`);
  const atEqualRisk = advice && !missed ? ", at no more risk" : "";
  showCard("live", live, missed
    ? "That is too much, so it is no saving."
    : `That is ${compare(live, today.outcome)} today${atEqualRisk}.`);
  byId("live").classList.toggle("missed", missed);
}

/** @param {Backtest} backtest */
function describeMoreRisk({ advice }) {
  if (!advice?.equal_risk) return "";
  /** @param {Figures} figures */
  const costs = (figures) =>
    `costs ${formatNumber(costOf(figures))}${periodOf(figures)} and drops ${formatShare(figures.unserved_load)}`;
  const hpa = advice.hpa ? `a retuned HPA ${costs(advice.hpa)}, and ` : "";
  return `With more risk than today, up to ${formatShare(advice.max_unserved)}: ` +
    `${hpa}rightsize ${costs(advice.adaptive)}.`;
}

/**
 * @param {Backtest} backtest
 * @param {string[]} guessed the labels of the settings that are guesses
 */
export function showFigures(backtest, guessed) {
  const { optimal, policies, warnings } = backtest;
  const { adaptive, hpa_tuned, static_tuned } = policies;
  const missed = warnings.some(({ code }) => code === "unserved");
  const names = guessed.map((label) => label[0].toLowerCase() + label.slice(1));

  showCards(backtest);
  byId("more-risk").textContent = describeMoreRisk(backtest);
  byId("limit").textContent =
    `Even with hindsight, serving all of the load costs ${formatNumber(costOf(optimal))}${periodOf(optimal)}.`;
  byId("verdict").textContent =
    hpa_tuned && static_tuned && !missed
      ? `Within the risk that you accept, rightsize costs ${compare(adaptive, hpa_tuned)} the best HPA in hindsight, ` +
        `and ${compare(adaptive, static_tuned)} the best fixed fleet.`
      : "";
  byId("guesses").textContent = guessed.length
    ? `These figures rest on guesses: ${names.join(", ")}. Type in your own.`
    : "";
}

/** @param {import("./service.js").Warning[]} warnings */
export function showWarnings(warnings) {
  const details = new Set(warnings.map((warning) => withLabels(warning.detail)));
  byId("warnings").replaceChildren(...[...details].map((detail) => make("li", detail)));
  byId("notes").hidden = details.size === 0;
}

/** @param {Outcome} outcome */
function describeSettings({ settings }) {
  if (!settings) return "";
  if ("servers" in settings) return `${formatNumber(settings.servers)} servers`;
  const { hpa_utilization, hpa_window_seconds, hpa_min_servers } = settings;
  return `target ${formatShare(hpa_utilization)}, window ${hpa_window_seconds} s, at least ${hpa_min_servers}`;
}

/** @param {Backtest} backtest */
export function showPolicies({ policies, step_seconds }) {
  const hours = (policies.adaptive.servers.length * (step_seconds ?? 0)) / 3600;
  const rows = Object.entries(POLICY_NAMES)
    .filter(([policy]) => policies[policy])
    .map(([policy, name]) => {
      const outcome = policies[policy];
      const serverHours = hours ? formatNumber(((outcome.server_hours ?? 0) * HOURS_IN_A_MONTH) / hours) : "";
      const cells = [formatNumber(costOf(outcome)), formatShare(outcome.unserved_load), serverHours];
      const heading = make("th", name, " ", make("small", describeSettings(outcome)));
      return make("tr", heading, ...[...cells, formatNumber(outcome.power_ups)].map((cell) => make("td", cell)));
    });
  byId("cost-heading").textContent = step_seconds ? "Cost a month" : "Cost";
  byId("hours-heading").textContent = hours ? "Server-hours a month" : "";
  byId("policies").replaceChildren(...rows);
}

/**
 * @param {Error | null} problem
 * @param {(choice: string) => void} [choose] called with one of the problem's choices
 */
export function showProblem(problem, choose) {
  const buttons = (problem instanceof Problem ? problem.choices : []).map((choice) => {
    const button = make("button", choice);
    button.addEventListener("click", () => choose?.(choice));
    return button;
  });
  const detail = problem ? withLabels(problem.message) : "";
  // The buttons are the list, so the message need not repeat it.
  byId("problem-detail").textContent =
    buttons.length > 0 ? detail.replace(/one of '.*('|\.\.)\.$/, "one of these:") : detail;
  const leftOut = problem instanceof Problem ? problem.choicesLeftOut : 0;
  const more = leftOut > 0 ? [`There are ${leftOut} more. Type part of a name in the field to find one.`] : [];
  byId("candidates").replaceChildren(...buttons, ...more);
  byId("problem").hidden = !problem;
  byId("main").classList.toggle("stale", Boolean(problem));
}

/** @param {Backtest} backtest */
export function showCostOfRules({ rules }) {
  const period = rules?.cost_per_month === undefined ? "" : " a month";
  const text = rules && `They add ${formatNumber(costOf(rules))}${period} to the best schedule.`;
  byId("cost-of-rules").textContent = text ?? "";
}
