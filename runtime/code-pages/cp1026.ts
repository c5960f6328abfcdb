import { ebcdic } from "../encodings/ebcdic.js";
import type { Encoding } from "../encodings/encoding.js";

/** Turkish. */
export const cp1026: Encoding = /* @__PURE__ */ ebcdic(
  "cp1026",
  "48:7b 4a:c7 4f:21 5a:11e 5b:130 5f:5e 68:5b 6a:15f 79:131 7b:d6 7c:15e 7f:dc 8c:7d 8d:60 8e:a6 9d:2db a1:f6 " +
    "ac:5d ad:24 ae:40 b0:a2 ba:ac bb:7c bc:2014 c0:e7 cc:7e d0:11f dc:5c e0:fc ec:23 fc:22",
);
