import { Ajv } from "ajv";

/** A value as it arrives in JSON, where a bigint is a string. */
export function asJson(value: unknown) {
  return JSON.parse(JSON.stringify(value, (_, each) => (typeof each === "bigint" ? String(each) : each)));
}

/** Loads a generated schema in ajv's strict mode. Each function gives what is wrong with a value, as paths. */
export function validators(text: string) {
  const schema = JSON.parse(text);
  const ajv = new Ajv({ strict: true, allErrors: true, validateSchema: false, code: { optimize: false } });
  ajv.addSchema(schema, "input");
  const at = (pointer: string) => (value: unknown) => {
    const validate = ajv.getSchema(`input${pointer}`);
    validate(value);
    const paths = (validate.errors ?? [])
      .filter(({ keyword }) => keyword !== "if")
      .map(({ instancePath, params }) => instancePath + (params.missingProperty ? `/${params.missingProperty}` : ""));
    return [...new Set(paths)];
  };
  const document = Object.keys(schema.definitions ?? {}).find((name) => name.endsWith("DocumentInput"));
  return { schema, record: at(""), document: document && at(`#/definitions/${document}`) };
}
