import { stripVTControlCharacters } from "node:util";

const STYLE = `
:root { color-scheme: light dark; background: light-dark(#f6f7fb, #0e1016); color: light-dark(#171a23, #e9ebf2); }
body { font: 1rem/1.5 system-ui, sans-serif; max-width: 56rem; margin: 12vh auto; padding: 0 1.25rem; }
h1 { font-size: 1.4rem; margin: 0; }
p { margin: 0.25rem 0 1.25rem; color: light-dark(#5a6072, #9ba1b3); }
pre { margin: 0; padding: 1rem 1.25rem; font: 0.875rem/1.6 ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere;
  background: light-dark(#fff, #181b24); border-left: 4px solid light-dark(#b42332, #ff8f9a); border-radius: 0.5rem; }`;

/** Stands in for the page, whose imports may not exist. Vite adds the script that reloads it. */
export function problemPage(problem: string): string {
  const text = stripVTControlCharacters(problem).replace(
    /[&<>%]/g,
    (it) => `&#${it.charCodeAt(0)};`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Not deployed</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<main>
<h1>The contract is not deployed</h1>
<p>Mend this and save, and the page comes back.</p>
<pre role="alert">${text}</pre>
</main>
</body>
</html>`;
}
