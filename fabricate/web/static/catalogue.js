// The templates and settings that the server offers, and what follows from them for a request.

export class Catalogue {
  constructor({ templates, usual, sections }) {
    this.templates = templates;
    this.usual = usual; // the name of the template that a file opens in, if it is dropped on the gallery
    this.sections = sections;
    this.fields = new Map(sections.flatMap((section) => section.fields).map((field) => [field.key, field]));
  }

  template(name) {
    return this.templates.find((template) => template.name === name);
  }

  /** The text of every setting: the user's if there is one, or else the template's. */
  valuesOf(request) {
    const values = { ...this.template(request.template).values };
    for (const [key, text] of Object.entries(request.values)) {
      const rival = this.fields.get(key)?.rival;
      if (rival && text) values[rival] = "";
    }
    return { ...values, ...request.values };
  }

  /** A new request with these changes. It holds only what differs from the template; null takes a change back. */
  changed(request, changes) {
    const original = this.template(request.template).values;
    const values = { ...request.values };
    for (const [key, text] of Object.entries(changes)) {
      const rival = this.fields.get(key)?.rival;
      if (rival && text) delete values[rival];
      if (text === null || text === original[key]) {
        delete values[key];
      } else {
        values[key] = text;
      }
    }
    return { template: request.template, values };
  }

  /** What the button of a cure says, such as "Set “Tab depth” to 4 mm". */
  describeCure(cure) {
    const steps = Object.entries(cure).map(([key, text]) => describeStep(this.fields.get(key), text));
    const sentence = steps.join(" and ");
    return sentence.charAt(0).toUpperCase() + sentence.slice(1);
  }
}

function describeStep(field, text) {
  const name = `“${field.label}”`;
  if (!text) return `clear ${name}`;
  if (field.kind === "switch") return `turn ${text === "true" ? "on" : "off"} ${name}`;
  const choice = field.choices.find((choice) => choice.value === text);
  if (choice) return `set ${name} to ${choice.label}`;
  return `set ${name} to ${text} ${unitAfter(field, text)}`.trim();
}

/** The unit to show after a value: none if the value names its own, as "2 m" does. */
export function unitAfter(field, text) {
  return /^[-\d.,\s]*$/.test(text) ? field.unit : "";
}
