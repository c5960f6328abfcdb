import { ebcdic } from "./ebcdic.js";
import type { Encoding } from "./encoding.js";

// Each page lists the bytes at which it departs from page 037, as "byte:code point" in hexadecimal.
export const cp037: Encoding = /* @__PURE__ */ ebcdic("cp037", "");
export const cp273: Encoding = /* @__PURE__ */ ebcdic(
  "cp273",
  "43:7b 4a:c4 4f:21 59:7e 5a:dc 5f:5e 63:5b 6a:f6 7c:a7 a1:df b0:a2 b5:40 ba:ac bb:7c c0:e4 cc:a6 d0:fc dc:7d e0:d6 ec:5c fc:5d",
);
export const cp277: Encoding = /* @__PURE__ */ ebcdic(
  "cp277",
  "47:7d 4a:23 4f:21 5a:a4 5b:c5 5f:5e 67:24 6a:f8 70:a6 7b:c6 7c:d8 80:40 9c:7b 9e:5b 9f:5d a1:fc b0:a2 ba:ac bb:7c c0:e6 d0:e5 dc:7e",
);
export const cp278: Encoding = /* @__PURE__ */ ebcdic(
  "cp278",
  "43:7b 47:7d 4a:a7 4f:21 51:60 5a:a4 5b:c5 5f:5e 63:23 67:24 6a:f6 79:e9 7b:c4 7c:d6 9f:5d a1:fc b0:a2 b5:5b ba:ac bb:7c c0:e4 cc:a6 d0:e5 dc:7e ec:40",
);
export const cp280: Encoding = /* @__PURE__ */ ebcdic(
  "cp280",
  "44:7b 48:5c 4a:b0 4f:21 51:5d 54:7d 58:7e 5a:e9 5f:5e 6a:f2 79:f9 7b:a3 7c:a7 90:5b a1:ec b0:a2 b1:23 b5:40 ba:ac bb:7c c0:e0 cd:a6 d0:e8 dd:60 e0:e7",
);
export const cp284: Encoding = /* @__PURE__ */ ebcdic(
  "cp284",
  "49:a6 4a:5b 5a:5d 69:23 6a:f1 7b:d1 a1:a8 b0:a2 ba:5e bb:21 bd:7e",
);
export const cp285: Encoding = /* @__PURE__ */ ebcdic("cp285", "4a:24 5b:a3 a1:203e b0:a2 b1:5b ba:5e bc:7e");
export const cp297: Encoding = /* @__PURE__ */ ebcdic(
  "cp297",
  "44:40 48:5c 4a:b0 4f:21 51:7b 54:7d 5a:a7 5f:5e 6a:f9 79:b5 7b:a3 7c:e0 90:5b a0:60 a1:a8 b0:a2 b1:23 b5:5d ba:ac bb:7c bd:7e c0:e9 d0:e8 dd:a6 e0:e7",
);
export const cp500: Encoding = /* @__PURE__ */ ebcdic("cp500", "4a:5b 4f:21 5a:5d 5f:5e b0:a2 ba:ac bb:7c");
export const cp871: Encoding = /* @__PURE__ */ ebcdic(
  "cp871",
  "4a:fe 4f:21 5a:c6 5f:d6 79:f0 7c:d0 8c:60 8e:7b 9c:7d 9e:5d a1:f6 ac:40 ae:5b b0:a2 ba:ac bb:7c be:5c c0:de cc:7e d0:e6 e0:b4 ec:5e",
);
export const cp1047: Encoding = /* @__PURE__ */ ebcdic("cp1047", "5f:5e ad:5b b0:ac ba:dd bb:a8 bd:5d");
export const cp1140: Encoding = /* @__PURE__ */ ebcdic("cp1140", "9f:20ac");
export const cp1141: Encoding = /* @__PURE__ */ ebcdic(
  "cp1141",
  "43:7b 4a:c4 4f:21 59:7e 5a:dc 5f:5e 63:5b 6a:f6 7c:a7 9f:20ac a1:df b0:a2 b5:40 ba:ac bb:7c c0:e4 cc:a6 d0:fc dc:7d e0:d6 ec:5c fc:5d",
);
export const cp1142: Encoding = /* @__PURE__ */ ebcdic(
  "cp1142",
  "47:7d 4a:23 4f:21 5a:20ac 5b:c5 5f:5e 67:24 6a:f8 70:a6 7b:c6 7c:d8 80:40 9c:7b 9e:5b 9f:5d a1:fc b0:a2 ba:ac bb:7c c0:e6 d0:e5 dc:7e",
);
export const cp1143: Encoding = /* @__PURE__ */ ebcdic(
  "cp1143",
  "43:7b 47:7d 4a:a7 4f:21 51:60 5a:20ac 5b:c5 5f:5e 63:23 67:24 6a:f6 71:5c 79:e9 7b:c4 7c:d6 9f:5d a1:fc b0:a2 b5:5b ba:ac bb:7c c0:e4 cc:a6 d0:e5 dc:7e e0:c9 ec:40",
);
export const cp1144: Encoding = /* @__PURE__ */ ebcdic(
  "cp1144",
  "44:7b 48:5c 4a:b0 4f:21 51:5d 54:7d 58:7e 5a:e9 5f:5e 6a:f2 79:f9 7b:a3 7c:a7 90:5b 9f:20ac a1:ec b0:a2 b1:23 b5:40 ba:ac bb:7c c0:e0 cd:a6 d0:e8 dd:60 e0:e7",
);
export const cp1145: Encoding = /* @__PURE__ */ ebcdic(
  "cp1145",
  "49:a6 4a:5b 5a:5d 69:23 6a:f1 7b:d1 9f:20ac a1:a8 b0:a2 ba:5e bb:21 bd:7e",
);
export const cp1146: Encoding = /* @__PURE__ */ ebcdic("cp1146", "4a:24 5b:a3 9f:20ac a1:af b0:a2 b1:5b ba:5e bc:7e");
export const cp1147: Encoding = /* @__PURE__ */ ebcdic(
  "cp1147",
  "44:40 48:5c 4a:b0 4f:21 51:7b 54:7d 5a:a7 5f:5e 6a:f9 79:b5 7b:a3 7c:e0 90:5b 9f:20ac a0:60 a1:a8 b0:a2 b1:23 b5:5d ba:ac bb:7c bd:7e c0:e9 d0:e8 dd:a6 e0:e7",
);
export const cp1148: Encoding = /* @__PURE__ */ ebcdic("cp1148", "4a:5b 4f:21 5a:5d 5f:5e 9f:20ac b0:a2 ba:ac bb:7c");
export const cp1149: Encoding = /* @__PURE__ */ ebcdic(
  "cp1149",
  "4a:de 4f:21 5a:c6 5f:d6 79:f0 7c:d0 8c:60 8e:7b 9c:7d 9e:5d 9f:20ac a1:f6 ac:40 ae:5b b0:a2 ba:ac bb:7c be:5c c0:fe cc:7e d0:e6 e0:b4 ec:5e",
);
