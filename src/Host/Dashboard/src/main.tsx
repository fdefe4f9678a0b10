import "leaflet/dist/leaflet.css";
import "uplot/dist/uPlot.min.css";
import "./styles/base.css";
import "./styles/shell.css";
import "./styles/map.css";
import "./styles/pages.css";
import "./styles/print.css";
import { render } from "preact";
import { App } from "./shell/App";

render(<App />, document.body);
