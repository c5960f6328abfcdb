import { shifting } from "../encodings/double-byte.js";
import type { Encoding } from "../encodings/encoding.js";
import { JAPANESE } from "../encodings/japanese.js";

/** Japanese, with the Latin letters in their usual places. */
export const cp939: Encoding = /* @__PURE__ */ shifting(
  "cp939",
  JAPANESE,
  "41:fffd 42:ff61 43:ff62 44:ff63 45:ff64 46:ff65 47:ff66 48:ff67 49:ff68 51:ff69 52:ff6a 53:ff6b 54:ff6c " +
    "55:ff6d 56:ff6e 57:ff6f 58:ff70 59:ff71 62:ff72 63:ff73 64:ff74 65:ff75 66:ff76 67:ff77 68:ff78 69:ff79 " +
    "6a:fffd 70:ff7a 71:ff7b 72:ff7c 73:ff7d 74:ff7e 75:ff7f 76:ff80 77:ff81 78:ff82 80:fffd 8a:ff83 8b:ff84 " +
    "8c:ff85 8d:ff86 8e:ff87 8f:ff88 90:fffd 9a:ff89 9b:ff8a 9c:ff8b 9d:ff8c 9e:ff8d 9f:ff8e a0:203e aa:ff8f " +
    "ab:ff90 ac:ff91 ad:5b ae:ff92 af:ff93 b3:ff94 b4:ff95 b5:ff96 b6:ff97 b7:ff98 b8:ff99 b9:ff9a ba:ff9b " +
    "bb:ff9c bc:ff9d bd:5d be:ff9e bf:ff9f ca:fffd cb:fffd cc:fffd cd:fffd ce:fffd cf:fffd da:fffd db:fffd " +
    "dc:fffd dd:fffd de:fffd df:fffd e1:fffd ea:fffd eb:fffd ec:fffd ed:fffd ee:fffd ef:fffd fa:fffd fb:fffd " +
    "fc:fffd fd:fffd fe:fffd",
);
