import { SQLITE } from "./databases.js";
import { trueReports } from "./law/true-reports.js";

trueReports(SQLITE);
