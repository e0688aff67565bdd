// The only strings that the browser may take as markup or as a script's address. The
// content security policy makes it refuse all others. This must load before Leaflet.

export const WORKER = "sw.js";

type Check = (text: string) => string | null;
declare const trustedTypes: { createPolicy(name: string, rules: Record<string, Check>): unknown } | undefined;

if (typeof trustedTypes !== "undefined") {
  trustedTypes.createPolicy("default", {
    // Leaflet tests for SVG with that tag, and writes its scale's label as markup.
    createHTML: (text) => (text === "<svg/>" || /^[\w. ]*$/.test(text) ? text : null),
    createScriptURL: (address) => (address === WORKER ? address : null),
  });
}
