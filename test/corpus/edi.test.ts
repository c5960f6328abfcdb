import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { moduleAt, refusal, textOf } from "../harness/modules.js";
import { minorUnits, ofType, reading } from "../harness/ready-formats.js";
import { segmentsByNodeX12, unevenSplits } from "../harness/segments.js";

const [x12, remittance, edifact] = [await moduleAt("x12"), await moduleAt("x12-835"), await moduleAt("edifact")];
const lenient = { tolerate: ["CONTROL_MISMATCH", "RULE_FAILED"], onWarning() {} };

function filesOf(folder: string) {
  const expected = JSON.parse(readFileSync(`../shared/corpus/${folder}/expected.json`, "utf8"));
  return Object.keys(expected).map((name) => [
    name,
    readFileSync(`../shared/corpus/${folder}/${name}`),
    expected[name],
  ]);
}

/** What both standards must do with a file: refuse wrong figures, read it in any pieces, and write it back. */
function testEnvelopes(format, bytes, expected) {
  test("is refused for each figure that disagrees, and for nothing else", () => {
    const { errors } = reading(format, bytes);
    expect(errors.map(({ code }) => code)).toEqual(
      expected.envelopeProblems.map((problem) => (/missing/.test(problem) ? "RULE_FAILED" : "CONTROL_MISMATCH")),
    );
    if (errors.length > 0) expect(refusal(() => format.parse(bytes, { onWarning() {} })).code).toBe(errors[0].code);
  });

  test("is read the same at every split", () =>
    expect(unevenSplits(format, bytes, { tolerate: lenient.tolerate })).toEqual([]));

  test("is written back with envelopes that hold", () => {
    const records = format.parse(bytes, lenient);
    const again = reading(format, format.serialize(records, { onWarning() {} }), { strict: true });
    const kept = (list) => list.filter(({ $type }) => expected.envelopeHolds || !$type.endsWith("Trailer"));
    expect(again.errors).toEqual([]);
    expect(kept(again.records)).toEqual(kept(records));
  });
}

describe.each(filesOf("x12"))("X12 %s", (name, bytes, expected) => {
  const sets = expected.interchanges.flatMap(({ groups }) => groups).flatMap(({ transactionSets }) => transactionSets);
  testEnvelopes(x12, bytes, expected);

  test("gives its separators, envelopes and segments", () => {
    const { records, errors, totals } = reading(x12, bytes, { tolerate: lenient.tolerate });
    const { delimiters } = expected;
    expect([errors, records.length, totals]).toEqual([[], expected.totalSegments, { transactionSets: sets.length }]);
    for (const header of ofType(records, "interchangeHeader"))
      expect(header).toMatchObject({
        elementSeparator: delimiters.element,
        componentSeparator: delimiters.component,
        repetitionSeparator: delimiters.repetition ?? "U",
        segmentTerminator: delimiters.segment.replace("\r", "\n"),
      });
    expect(expected.interchanges).toMatchObject(
      x12.parseDocument(bytes, lenient).interchanges.map(({ interchangeHeader: isa, acknowledgment, groups }) => ({
        controlNumber: isa?.controlNumber ?? null,
        ...(isa && { sender: isa.sender, receiver: isa.receiver, version: isa.version }),
        ...(acknowledgment.length > 0 && { otherSegments: acknowledgment.map(({ tag }) => tag) }),
        groups: groups.map(({ groupHeader: gs, sets }) => ({
          functionalId: gs?.functionalId ?? null,
          controlNumber: gs?.controlNumber ?? null,
          version: gs?.version ?? null,
          transactionSets: sets.map(({ setHeader, segments, setTrailer }) => ({
            type: setHeader.type,
            controlNumber: setHeader.controlNumber,
            segmentCount: segments.length + 2,
            declaredSegmentCount: setTrailer.segmentCount,
          })),
        })),
      })),
    );
  });

  // node-x12 needs ISA and GS, and knows neither TA1 nor the length of BIN.
  if (!/no-envelope|ta1|bin-/.test(name)) {
    test("is written so that node-x12 reads the same segments", () => {
      const records = x12.parse(bytes, lenient);
      const { componentSeparator, repetitionSeparator } = records[0];
      const composite = (element) => [element].flat().join(componentSeparator);
      const spelled = (element) => (element.repeats ?? [element]).map(composite).join(repetitionSeparator);
      const theirs = segmentsByNodeX12(textOf(x12.serialize(records)));
      expect(theirs.map(([tag]) => tag)).toEqual(records.map(({ tag }) => tag));
      expect(theirs.filter((_, at) => records[at].elements)).toEqual(
        ofType(records, "segment").map(({ tag, elements }) => [tag, ...elements.map(spelled)]),
      );
    });
  }

  if (!name.startsWith("835")) return;

  test("gives its claims, balanced, as an 835", () => {
    const { errors, totals } = reading(remittance, bytes, { tolerate: ["CONTROL_MISMATCH"] });
    const [set] = remittance.parseDocument(bytes, lenient).interchanges[0].groups[0].sets;
    const sum = (records) =>
      minorUnits(...records.flatMap(({ adjustments = [] }) => adjustments.map(({ amount }) => amount)));
    expect([errors, totals]).toEqual([[], { claims: sets[0].claimCount, totalPaid: sets[0].sumClp04 }]);
    expect([set.payment.amount, sum(set.providerAdjustment)]).toEqual([sets[0].bprAmount, minorUnits(sets[0].sumPlb)]);
    expect(sets[0].claims).toMatchObject(
      set.sections
        .flatMap(({ claims }) => claims)
        .map(({ claim: { id, status, charged, paid }, details, services }) => ({
          ...{ id, status, charged, paid },
          sumCas: (sum([...details, ...services.flatMap((line) => line.details)]) / 100).toFixed(2),
          serviceLines: services.length,
        })),
    );
  });

  test("is read the same at every split, and written back, as an 835", () => {
    const records = remittance.parse(bytes, lenient);
    const again = remittance.parse(remittance.serialize(records, { onWarning() {} }), { onWarning() {} });
    const kept = (list) => list.filter(({ $type }) => expected.envelopeHolds || $type !== "setTrailer");
    expect(kept(again)).toEqual(kept(records));
    expect(unevenSplits(remittance, bytes, { tolerate: lenient.tolerate })).toEqual([]);
  });
});

describe.each(filesOf("edifact"))("EDIFACT %s", (_, bytes, expected) => {
  testEnvelopes(edifact, bytes, expected);

  test("gives its envelopes, amounts and released text", () => {
    const { records, errors, totals } = reading(edifact, bytes, { tolerate: lenient.tolerate });
    const segments = records.filter(({ tag }) => tag !== "UNA");
    const messages = expected.interchanges.flatMap((each) => [each, ...each.groups]).flatMap((each) => each.messages);
    expect([errors, segments.length, totals]).toEqual([[], expected.totalSegments, { messages: messages.length }]);
    const described = ({ messageHeader: { reference, message }, segments, messageTrailer }) => ({
      type: message.type,
      version: [message.version, message.release, message.agency, message.association].filter(Boolean).join(":"),
      reference,
      segmentCount: segments.length + 2,
      declaredSegmentCount: messageTrailer.segmentCount,
      lineCount: segments.filter(({ tag }) => tag === "LIN").length,
      amounts: segments
        .filter(({ tag }) => tag === "MOA")
        .map(({ elements: [[qualifier, amount]] }) => [qualifier, Number(amount.replace(",", ".")).toFixed(2)]),
    });
    expect(
      edifact.parseDocument(bytes, lenient).interchanges.map(({ interchangeHeader: unb, groups }) => ({
        syntax: unb.syntax.identifier,
        syntaxVersion: unb.syntax.version,
        sender: unb.sender.id,
        receiver: unb.receiver.id,
        controlReference: unb.controlReference,
        groups: groups
          .filter(({ groupHeader }) => groupHeader)
          .map(({ groupHeader: { type, reference }, messages }) => ({
            type,
            reference,
            messages: messages.map(described),
          })),
        messages: groups.flatMap(({ groupHeader, messages }) => (groupHeader ? [] : messages.map(described))),
      })),
    ).toEqual(expected.interchanges);
    for (const { segment, element, component, value } of expected.releasedValues) {
      const { elements, receiver } = segments[segment - 1];
      expect(elements ? [elements[element - 1]].flat()[component - 1] : receiver.id).toBe(value);
    }
  });
});
