import { parentPort, workerData } from "node:worker_threads";
import { buildSegments } from "@limn/index";

if (parentPort) buildSegments(parentPort, workerData);
