export { pythonEnvironment } from "../../scripts/python-environment.ts";
