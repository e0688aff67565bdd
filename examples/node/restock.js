// A small client for restock on @grpc/grpc-js, straight from the .proto files.

/** @import { Decision, Report } from "../../server/web/static/policy/types.js" */
import { fileURLToPath } from "node:url";
import grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { MAX_FORMAT } from "../../server/web/static/policy/file.js";

/** @typedef {{code: number, message: string, reason: string, field: string}} Failure */
/** @typedef {{route_id: string, revision: number, expected_cost: number}} Summary */
/** @typedef {{decision: Decision, error?: undefined} | {decision?: undefined, error: Failure}} Answer */
/** @typedef {{summary: Summary, error?: undefined} | {summary?: undefined, error: Failure}} Preloaded */

// With these options, messages look as they do in restock's JSON.
const services = loadSync(["restock/v1/policy_service.proto", "restock/v1/route_service.proto"], {
  includeDirs: [fileURLToPath(new URL("../../proto", import.meta.url))],
  keepCase: true,
  enums: String,
  defaults: true,
});

export class Restock {
  #policies;
  #routes;
  #metadata = new grpc.Metadata();

  /**
   * @param {string} address
   * @param {{tls?: boolean, token?: string}} options
   */
  constructor(address, { tls = false, token } = {}) {
    const credentials = tls ? grpc.credentials.createSsl() : grpc.credentials.createInsecure();
    /** @param {string} name */
    const connect = (name) => {
      const Client = grpc.makeGenericClientConstructor(/** @type {grpc.ServiceDefinition} */ (services[name]), name);
      return new Client(address, credentials);
    };
    this.#policies = connect("restock.v1.PolicyService");
    this.#routes = connect("restock.v1.RouteService");
    if (token) this.#metadata.set("authorization", `Bearer ${token}`);
  }

  /**
   * Solves and stores routes. A bad one gets an error, and does not stop the rest.
   * @param {object[]} routes
   * @returns {Promise<Preloaded[]>}
   */
  preload(routes) {
    /** @type {grpc.ClientDuplexStream<{route: object}, Preloaded>} */
    const stream = this.#routes.PreloadRoutes(this.#metadata);
    for (const route of routes) stream.write({ route });
    return stream.end().toArray();
  }

  /** Opens a stream that answers each report, in order. */
  drive() {
    /** @type {grpc.ClientDuplexStream<{report: Report}, Answer>} */
    const stream = this.#policies.Drive(this.#metadata);
    const answers = stream[Symbol.asyncIterator]();
    return {
      /**
       * @param {Report} report
       * @returns {Promise<Answer>}
       */
      async ask(report) {
        stream.write({ report });
        const { done, value } = await answers.next();
        if (done) throw new Error("the server ended the stream");
        return value;
      },
      async close() {
        stream.end();
        await answers.next();
      },
    };
  }

  /**
   * @param {string} route_id
   * @param {number} revision
   */
  async policyFile(route_id, revision) {
    /** @type {grpc.ClientReadableStream<{chunk: Buffer}>} */
    const stream = this.#policies.GetPolicy({ route_id, revision, max_format: MAX_FORMAT }, this.#metadata);
    return Buffer.concat((await stream.toArray()).map(({ chunk }) => chunk));
  }

  close() {
    this.#policies.close();
    this.#routes.close();
  }
}
