// The entry of the thread that plans imports. The build makes it a file of its own.
import { parentPort } from "node:worker_threads";
import { planImport } from "~/staff-list/planning/plan";

parentPort?.on("message", (request) => parentPort?.postMessage(planImport(request)));
