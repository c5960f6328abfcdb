import { shifting } from "../encodings/double-byte.js";
import type { Encoding } from "../encodings/encoding.js";
import { JAPANESE } from "../encodings/japanese.js";

/** Japanese, with katakana where other pages have small letters. */
export const cp930: Encoding = /* @__PURE__ */ shifting(
  "cp930",
  JAPANESE,
  "41:ff61 42:ff62 43:ff63 44:ff64 45:ff65 46:ff66 47:ff67 48:ff68 49:ff69 4a:a3 51:ff6a 52:ff6b 53:ff6c " +
    "54:ff6d 55:ff6e 56:ff6f 57:fffd 58:ff70 59:fffd 5b:a5 62:61 63:62 64:63 65:64 66:65 67:66 68:67 69:68 " +
    "6a:fffd 70:5b 71:69 72:6a 73:6b 74:6c 75:6d 76:6e 77:6f 78:70 80:5d 81:ff71 82:ff72 83:ff73 84:ff74 85:ff75 " +
    "86:ff76 87:ff77 88:ff78 89:ff79 8a:ff7a 8b:71 8c:ff7b 8d:ff7c 8e:ff7d 8f:ff7e 90:ff7f 91:ff80 92:ff81 " +
    "93:ff82 94:ff83 95:ff84 96:ff85 97:ff86 98:ff87 99:ff88 9a:ff89 9b:72 9c:fffd 9d:ff8a 9e:ff8b 9f:ff8c a0:7e " +
    "a1:203e a2:ff8d a3:ff8e a4:ff8f a5:ff90 a6:ff91 a7:ff92 a8:ff93 a9:ff94 aa:ff95 ab:73 ac:ff96 ad:ff97 " +
    "ae:ff98 af:ff99 b1:a2 b2:5c b3:74 b4:75 b5:76 b6:77 b7:78 b8:79 b9:7a ba:ff9a bb:ff9b bc:ff9c bd:ff9d " +
    "be:ff9e bf:ff9f ca:fffd cb:fffd cc:fffd cd:fffd ce:fffd cf:fffd da:fffd db:fffd dc:fffd dd:fffd de:fffd " +
    "df:fffd e0:24 e1:fffd ea:fffd eb:fffd ec:fffd ed:fffd ee:fffd ef:fffd fa:fffd fb:fffd fc:fffd fd:fffd " +
    "fe:fffd",
);
