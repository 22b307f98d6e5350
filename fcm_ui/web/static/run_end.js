import { answered } from "./moves.js";

export default function ({ data }) {
  answered(data);
}
