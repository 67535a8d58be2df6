import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/.*/", "lowest/", "build/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
];
