export { LimnError } from "@limn/base";
export {
  type Abortable,
  type AsyncIndex,
  type AsyncOpenOptions,
  type AsyncStatistics,
  openIndex,
} from "./async-index.ts";
