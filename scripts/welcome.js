// The first words of `npm start`, before the install: nobody need wait for the rerun to read its results.
import { fileURLToPath } from "node:url";

const path = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));

console.error(`This reruns the experiments, which takes a few minutes (with --fresh, longer). Their committed results can be read now:
  The study as a short paper   ${path("notebooks/99-summary.ipynb")}
  Every claim and its finding  ${path("docs/findings.md")}
  The figures                  ${path("figures")}
`);
