// Offers each of the service's pools as a source.
import { byId, make } from "./dom.js";
import { call, urlOf } from "./service.js";

/** @typedef {{name: string, load_type: string, parameters: Record<string, unknown>}} Pool */

const ABOUT_READING = ["counter", "combine", "series", "policy"];

/**
 * A pool's history and settings, as the request file that they amount to.
 * @param {Pool} pool
 */
async function fileOf({ name, load_type, parameters }) {
  const reply = await call(`pools/${name}/backtest`, { include_load: "true" });
  const { load, start, step_seconds, policies } = await reply.json();
  const settings = Object.entries(parameters).filter(([key]) => !ABOUT_READING.includes(key));
  const observed_servers = policies.observed?.servers;
  const request = { on_overload: "saturate", load_type, ...Object.fromEntries(settings), load, start, step_seconds };
  return new File([JSON.stringify({ ...request, observed_servers })], `${name}.json`);
}

/**
 * A visitor who has no token is not asked for it until they ask for the pools.
 * @param {(file: File) => Promise<void>} open
 * @param {(error: unknown) => void} fail
 */
export async function offerPools(open, fail) {
  /** @type {(label: string, action: () => Promise<void>) => HTMLElement} */
  const button = (label, action) => Object.assign(make("button", label), { onclick: () => action().catch(fail) });
  /** @param {Response} reply */
  const show = async (reply) => {
    /** @type {{pools: Pool[]}} */
    const { pools } = await reply.json();
    const buttons = pools.map((pool) => button(`Pool ${pool.name}`, async () => open(await fileOf(pool))));
    byId("pools").replaceChildren(...buttons);
  };

  const reply = await fetch(urlOf("pools", {}));
  if (reply.ok) await show(reply);
  else byId("pools").append(button("Pools", async () => show(await call("pools", {}))));
}
