import "@fontsource-variable/inter/wght.css";
import "./styles/base.css";
import "./styles/page.css";
import "./styles/controls.css";
import "./styles/overlays.css";
import "./styles/blocks.css";
import "./styles/tables.css";
import "./styles/networks.css";
import "./styles/uploads.css";
import "./styles/runs.css";
import "./styles/fronts.css";
import "./styles/editor.css";
import "./styles/whatifs.css";
import "./styles/compare.css";
import "./styles/experiments.css";
import "./styles/shortfalls.css";
import "./styles/accounts.css";
import "./styles/print.css";

import { render } from "preact";
import { App } from "./App";

render(<App />, document.getElementById("app") as HTMLElement);
