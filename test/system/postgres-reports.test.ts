import { postgresAt } from "../load/databases.js";
import { trueReports } from "../load/law/true-reports.js";

const url = process.env.FLATWRIGHT_TEST_POSTGRES;
if (!url) throw new Error("this test needs the server of `.ci/postgres COMMAND`");

trueReports(postgresAt(url));
