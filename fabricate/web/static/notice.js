// A message at the edge of the window. It stays until it is closed or the user goes on.

import { byId } from "./dom.js";

/** Show a message, with any buttons under it; "" takes it away. */
export function tell(message, buttons = []) {
  byId("notice").textContent = message;
  byId("notice").tabIndex = message ? 0 : -1; // so that the keyboard can scroll a long one
  byId("offers").replaceChildren(...buttons);
  byId("dismiss").hidden = !message;
}

byId("dismiss").onclick = () => tell("");
