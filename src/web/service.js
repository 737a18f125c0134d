// Calls to the API.
import { confirmed, find } from "./dom.js";

/**
 * @typedef {Record<string, string>} Query
 * @typedef {{code: string, detail: string}} Warning
 * @typedef {{load: number[], start?: string, step_seconds?: number, warnings: Warning[]}} Trace
 * @typedef {{cost: number, cost_per_month?: number, server_hours?: number, power_ups: number,
 *   unserved_load: number, servers: number[], unserved: number[], settings?: Record<string, number>,
 *   committed_servers?: number}} Outcome
 * @typedef {{cost: number, cost_per_month?: number, unserved_load: number}} Figures
 * @typedef {{max_unserved: number, adaptive: Figures, equal_risk?: Advice,
 *   hpa?: Figures & {leave_as_is: boolean, reason: string, yaml: string}}} Advice
 * @typedef {{advice?: Advice, step_seconds?: number, optimal: {cost: number, cost_per_month?: number},
 *   policies: Record<string, Outcome>, frontier: Record<string, Outcome[]>, warnings: Warning[],
 *   rules?: {cost: number, cost_per_month?: number}, events?: import("./events.js").ReadEvent[]}} Backtest
 */

export class Problem extends Error {
  /** @param {{detail: string, field?: string, choices?: string[], choices_left_out?: number}} problem */
  constructor({ detail, field, choices = [], choices_left_out = 0 }) {
    super(detail);
    this.field = field;
    this.choices = choices;
    this.choicesLeftOut = choices_left_out;
  }
}

/** @type {Promise<Record<string, string[]>>} the parameters that each operation takes */
const parameters = fetch("parameters.json").then((reply) => reply.json());

/**
 * The parameters that only other operations take. An unknown name is the service's to judge.
 * @param {string} operation
 */
export async function foreignTo(operation) {
  const taken = await parameters;
  return new Set(Object.values(taken).flat().filter((name) => !taken[operation].includes(name)));
}

let token = "";

export const needsToken = () => token !== "";

/**
 * @param {string} route
 * @param {Query} query
 */
export const urlOf = (route, query) =>
  new URL(`v1/${route}?${new URLSearchParams(query)}`, document.baseURI).href;

/**
 * Asks for the token whenever the service does, and throws a Problem for any other refusal.
 * @param {string} route
 * @param {Query} query
 * @param {Blob | FormData} [body] without one, the request is a GET
 * @returns {Promise<Response>}
 */
export async function call(route, query, body) {
  const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {});
  const reply = await fetch(urlOf(route, query), { method: body ? "POST" : "GET", headers, body }).catch(() => {
    throw new Problem({ detail: "The service did not answer. Check that it is still running." });
  });
  if (reply.ok) return reply;
  if (reply.status === 401 && (await confirmed("token-dialog"))) {
    token = find("#token", HTMLInputElement).value.replace(/[^!-~]/g, "");
    return call(route, query, body);
  }
  throw new Problem(await reply.json().catch(() => ({ detail: `Status ${reply.status}.` })));
}

/**
 * @param {Blob} load
 * @param {[string, File][]} files
 */
export function withFiles(load, files) {
  if (files.length === 0) return load;
  const form = new FormData();
  form.append("load", load);
  for (const [name, file] of files) form.append(name, file);
  return form;
}
