// `make lint-js` runs this from the repository's top folder.
import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["examples/node/**"], languageOptions: { globals: globals.nodeBuiltin } },
  {
    files: ["server/web/**"],
    ignores: ["server/web/static/policy/**"],
    languageOptions: { globals: globals.browser },
  },
  // Browsers and Node both run this folder.
  { files: ["server/web/static/policy/**"], languageOptions: { globals: globals["shared-node-browser"] } },
];
