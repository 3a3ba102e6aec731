import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "target", ".tools"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error" } },
  { ignores: ["www/**"], languageOptions: { globals: globals.node } },
  // Tests and benchmarks also hand functions to the page.
  { files: ["www/**", "tests/**", "benches/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["www/**"],
    rules: {
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "A user's text must stay text.",
        })),
      ],
    },
  },
];
