import { development } from "virtual:pchain";
import { followAccount } from "./account.js";
import { followEvents, redrawEvents } from "./activity.js";
import { counter } from "./counter.js";
import { find, make } from "./dom.js";
import { handleForm } from "./form.js";
import { nameOf } from "./text.js";
import { refreshTotals, showShare } from "./totals.js";

followAccount(() => {
  redrawEvents();
  showShare(undefined);
  refreshTotals();
});
void followEvents(refreshTotals);
handleForm(refreshTotals);

find("footer").append(
  make("span", { title: counter.address }, `Contract ${nameOf(counter.address)}`),
  development ? make("a", { href: development.explorer }, "Open the explorer") : "",
);
