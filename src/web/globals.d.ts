// dygraph.min.js defines this before the page's modules run.
declare const Dygraph: typeof import("dygraphs").default;
