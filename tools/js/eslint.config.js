// `make lint-js` runs this from the repository's top folder.
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["server/web/src/gen", "server/web/static/*.js"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["examples/node/**", "tools/js/**"], languageOptions: { globals: globals.nodeBuiltin } },
  {
    files: ["server/web/src/**/*.{ts,tsx}"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "one-var": ["error", "never"],
      "@typescript-eslint/no-floating-promises": ["error", { allowForKnownSafeCalls: ["test"] }],
      "@typescript-eslint/no-misused-promises": ["error", { checksVoidReturn: { attributes: false } }],
    },
  },
  // Browsers and Node both run this folder.
  { files: ["server/web/static/policy/**"], languageOptions: { globals: globals["shared-node-browser"] } },
);
