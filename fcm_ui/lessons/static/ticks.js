// Keeps the ticks of the lessons in the browser, since a reload begins a new session.
// data: the course's name; its lessons; and those that the session knows to be done, the latest last.
import { keep, recalled } from "../../live/static/storage.js";

export default function ({ data: { course, lessons, done }, setStateValue }) {
  const name = `done in ${course}`;
  const kept = [recalled(name) ?? []].flat();
  const others = kept.filter((lesson) => !done.includes(lesson));
  const all = [...others, ...done];
  if (String(all) !== String(kept)) keep(name, all);
  const news = others.filter((lesson) => lessons.includes(lesson));
  if (news.length) setStateValue("done", news);
}
