import { ebcdic } from "../encodings/ebcdic.js";
import type { Encoding } from "../encodings/encoding.js";

/** Greek. Byte 6A is the vertical bar, which glibc's table lacks. */
export const cp875: Encoding = /* @__PURE__ */ ebcdic(
  "cp875",
  "41:391 42:392 43:393 44:394 45:395 46:396 47:397 48:398 49:399 4a:5b 4f:21 51:39a 52:39b 53:39c 54:39d " +
    "55:39e 56:39f 57:3a0 58:3a1 59:3a3 5a:5d 5f:5e 62:3a4 63:3a5 64:3a6 65:3a7 66:3a8 67:3a9 68:3aa 69:3ab 6a:7c " +
    "70:a8 71:386 72:388 73:389 74:2207 75:38a 76:38c 77:38e 78:38f 80:385 8a:3b1 8b:3b2 8c:3b3 8d:3b4 8e:3b5 " +
    "8f:3b6 9a:3b7 9b:3b8 9c:3b9 9d:3ba 9e:3bb 9f:3bc a0:b4 aa:3bd ab:3be ac:3bf ad:3c0 ae:3c1 af:3c3 b0:a3 " +
    "b1:3ac b2:3ad b3:3ae b4:3ca b5:3af b6:3cc b7:3cd b8:3cb b9:3ce ba:3c2 bb:3c4 bc:3c5 bd:3c6 be:3c7 bf:3c8 " +
    "cb:3c9 cc:390 cd:3b0 ce:2018 cf:2015 da:b1 db:bd dc:fffd dd:b7 de:2019 df:a6 e1:fffd eb:a7 ec:fffd ed:fffd " +
    "ee:ab ef:ac fb:a9 fc:fffd fd:fffd fe:bb",
);
