// A file becomes part of the model only once it has been tried. The user is told what became of it.

import { button } from "./dom.js";
import { keepNameOfUpload } from "./files.js";
import { tell } from "./notice.js";
import { Refusal, post, upload } from "./server.js";

const UNCHANGED = "The model is as it was.";

/** current() gives the request to which a file is added, and open(request) shows another.
 * revealPicture() brings the picture's frame into sight.
 *
 * Gives takeFiles(files, key), which uses each for the setting with that key, or else for the one that it suits.
 */
export function createAdopter(catalogue, { current, open, revealPicture }) {
  async function takeFiles(files, key = null) {
    const outcomes = [];
    for (const file of files) {
      tell(`Reading ${file.name}…`);
      outcomes.push(await take(file, key));
    }
    announce(outcomes);
  }

  /** Each outcome has its sentences, and may have a button. */
  function announce(outcomes) {
    const sentences = outcomes.flatMap((outcome) => outcome.sentences).filter(Boolean);
    tell(sentences.join("\n"), outcomes.flatMap((outcome) => outcome.offer ?? []));
  }

  async function take(file, key) {
    const answer = await orRefusal(upload(file, key));
    if (answer instanceof Refusal) return { sentences: [`${file.name} was not used.`, answer.message] };
    const isProject = "template" in answer;
    if (isProject) {
      open({ template: answer.template, values: answer.values });
      return { sentences: [`${file.name} is open.`, ...answer.notes] };
    }
    if (answer.fault) {
      const verdict = `${file.name} was taken for ${answer.kind}, but cannot be read as one. ${UNCHANGED}`;
      return { sentences: [verdict, answer.hint, answer.fault] };
    }
    keepNameOfUpload(answer.id, answer.name);
    return adopt(file.name, answer, { [answer.setting]: answer.id });
  }

  /** Make the changes that bring in a readable file, unless they spoil a model that works. */
  async function adopt(name, uploaded, changes) {
    const trial = await preview(catalogue.changed(current(), changes));
    // A refusal that names no setting is the server's own trouble, such as a preview that takes too long.
    const isRefused = trial instanceof Refusal && trial.setting !== null;
    if (isRefused && !((await preview(current())) instanceof Refusal)) {
      const verdict = `${name} was taken for ${uploaded.kind}, but cannot be used as things are. ${UNCHANGED}`;
      return { sentences: [verdict, uploaded.hint, trial.message], offer: cureButton(name, uploaded, changes, trial.cure) };
    }
    open(catalogue.changed(current(), changes));
    if (uploaded.setting === "paper.picture") revealPicture();
    return { sentences: [...adoptedWords(name, uploaded, trial), uploaded.hint] };
  }

  function cureButton(name, uploaded, changes, cure) {
    const keys = Object.keys(cure);
    if (keys.length === 0 || !keys.every((key) => catalogue.fields.has(key))) return null;
    return button("button", `${catalogue.describeCure(cure)}, and use ${name}`, async () => {
      tell(`Reading ${name}…`);
      announce([await adopt(name, uploaded, { ...changes, ...cure })]);
    });
  }

  return takeFiles;
}

function adoptedWords(name, { setting, kind }, trial) {
  const kept = `${name} is kept as ${kind}`;
  if (trial instanceof Refusal) return [`${kept}, but the model cannot be shown yet.`, trial.message];
  // Such as the note that a 3D print shows no picture.
  const endedByRemoval = trial.notes.filter((_, index) => trial.cures[index][setting] === "");
  if (endedByRemoval.length > 0) return [`${kept}, but take note:`, ...endedByRemoval];
  return [`${name} is now used as ${kind}.`];
}

function preview(request) {
  return orRefusal(post("/api/preview", request));
}

function orRefusal(question) {
  return question.catch((refusal) => refusal);
}
