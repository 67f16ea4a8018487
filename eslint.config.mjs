import js from "@eslint/js";
import globals from "globals";

// Python joins several scripts into one, so each declares what it shares in /* global */ and /* exported */ comments.
export default [
  { ignores: [".venv*/", "site/", "slides/"] },
  js.configs.recommended,
  { files: ["**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
];
