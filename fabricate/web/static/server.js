// Talking to the server. Every failure is thrown as a Refusal.

const NO_ANSWER = "Fabricate does not answer. If it has stopped, run “fabricate serve” again; " +
  "your settings are kept in this page's address.";

/** Why something cannot be done, the key of the setting at fault, and the settings that would cure it. */
export class Refusal extends Error {
  constructor({ message, setting, cure }) {
    super(message);
    this.setting = setting ?? null;
    this.cure = cure ?? {};
  }
}

async function ask(path, options) {
  let response;
  try {
    response = await fetch(path, options);
  } catch {
    throw new Refusal({ message: NO_ANSWER });
  }
  const answer = await response.json().catch(() => null);
  if (response.ok && answer) return answer;
  if (answer?.message) throw new Refusal(answer);
  throw new Refusal({ message: `Fabricate could not do that (${response.statusText}). Its terminal may say why.` });
}

export function get(path) {
  return ask(path);
}

export function post(path, body) {
  return ask(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
}

/** Send a file for the setting with this key. Without one, the server says which setting it suits. */
export function upload(file, key) {
  const options = { method: "POST", headers: { "Content-Type": "application/octet-stream" }, body: file };
  return ask(`/api/uploads?${new URLSearchParams({ name: file.name, setting: key ?? "" })}`, options);
}

/** Cancel a build, even while the page closes. If this fails, the server's time limit ends the build. */
export function cancelBuild(id) {
  fetch(`/api/builds/${id}`, { method: "DELETE", keepalive: true }).catch(() => {});
}
