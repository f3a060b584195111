import type { Words } from "./alert.js";

/** For an incoming webhook. Markup is off, so that nothing in a name or an error can format or link. */
export function slackMessageOf(tenant: string, { summary, details, remedy, link }: Words): object {
  const lines = [`Orgline (${tenant}): ${summary}`, ...details.map((detail) => `• ${detail}`), remedy];
  if (link) lines.push(`Open it in the console: ${link}`);
  return { text: escaped(lines.join("\n")), mrkdwn: false, unfurl_links: false, unfurl_media: false };
}

function escaped(text: string): string {
  const safe = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  // Other chat servers take this format too, and ring everyone for a bare "@channel". Emails stay whole.
  return safe.replace(/(?<![a-z\d])@/gi, "@\u200b");
}
