/** An attribute as a command line or a form gives it. Blank takes it back, and what fits no type is left to be refused. */
export function attributeOfText(type: string | undefined, text: string): unknown {
  if (text.trim() === "") return null;
  if (type === "array")
    return text
      .split(",")
      .map((item) => item.trim())
      .filter(Boolean);
  if (type === "number") return Number.isNaN(Number(text)) ? text : Number(text);
  return type === "boolean" && ["true", "false"].includes(text) ? text === "true" : text;
}
