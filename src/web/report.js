// Puts figures, warnings and problems on the page.
import { byId, find, make } from "./dom.js";
import { costOf, formatNumber, formatShare, sentence } from "./format.js";
import { Problem } from "./service.js";

/**
 * @typedef {import("./service.js").Backtest} Backtest
 * @typedef {import("./service.js").Outcome} Outcome
 */

const POLICY_NAMES = {
  adaptive: "rightsize (adaptive)",
  observed: "What you ran",
  hpa: "Your HPA today",
  hpa_tuned: "Best HPA",
  static_tuned: "Best fixed fleet",
  lazy: "rightsize (lazy)",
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

/**
 * @param {string} id
 * @param {{cost: number, cost_per_month?: number}} costed
 * @param {string} dropped
 * @param {string} hint
 */
function showCard(id, costed, dropped, hint) {
  const period = make("small", costed.cost_per_month === undefined ? " in all" : " a month");
  find(`#${id} .figure`, HTMLElement).replaceChildren(formatNumber(costOf(costed)), period);
  find(`#${id} .dropped`, HTMLElement).textContent = dropped;
  find(`#${id} .hint`, HTMLElement).textContent = hint;
}

/**
 * @param {Outcome} ours
 * @param {Outcome} theirs
 */
function compare(ours, theirs) {
  const change = theirs.cost > 0 ? ours.cost / theirs.cost - 1 : 0;
  const direction = change < 0 ? "less than" : "more than";
  return Math.abs(change) < 0.0005 ? "the same as" : `${formatShare(Math.abs(change))} ${direction}`;
}

/**
 * @param {Backtest} backtest
 * @param {string[]} guessed the labels of the settings that are guesses
 */
export function showFigures(backtest, guessed) {
  const { adaptive, hpa_tuned, static_tuned } = backtest.policies;
  const today = todayOf(backtest);
  const missed = backtest.warnings.some(({ code }) => code === "unserved");
  /** @param {Outcome} outcome */
  const dropping = (outcome) => `dropping ${formatShare(outcome.unserved_load)} of the load`;

  showCard("live", adaptive, dropping(adaptive), `That is ${compare(adaptive, today.outcome)} today.`);
  byId("live").classList.toggle("missed", missed);
  find("#today h2", HTMLElement).textContent = today.label;
  showCard("today", today.outcome, dropping(today.outcome), "");
  showCard("limit", backtest.optimal, "knowing the whole future", "No autoscaler can serve all of the load for less.");
  byId("verdict").textContent =
    hpa_tuned && static_tuned && !missed
      ? `Within your risk, rightsize costs ${compare(adaptive, hpa_tuned)} the best HPA, ` +
        `and ${compare(adaptive, static_tuned)} the best fixed fleet.`
      : "";
  byId("guesses").textContent = guessed.length
    ? `These figures rest on guesses: ${guessed.join(", ").toLowerCase()}. Type in your own.`
    : "";
}

/** @param {import("./service.js").Warning[]} warnings */
export function showWarnings(warnings) {
  const details = new Set(warnings.map((warning) => sentence(warning.detail)));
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
  byId("problem-detail").textContent = problem ? sentence(problem.message) : "";
  byId("candidates").replaceChildren(...buttons);
  byId("problem").hidden = !problem;
  byId("main").classList.toggle("stale", Boolean(problem));
}

/** @param {Backtest} backtest */
export function showCostOfRules({ rules }) {
  const period = rules?.cost_per_month === undefined ? "" : " a month";
  const text = rules && `They add ${formatNumber(costOf(rules))}${period} to the best schedule.`;
  byId("cost-of-rules").textContent = text ?? "";
}
