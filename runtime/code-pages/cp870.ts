import { ebcdic } from "../encodings/ebcdic.js";
import type { Encoding } from "../encodings/encoding.js";

/** Latin 2, for Central Europe. */
export const cp870: Encoding = /* @__PURE__ */ ebcdic(
  "cp870",
  "44:163 46:103 47:10d 49:107 4a:5b 4f:21 52:119 54:16f 57:13e 58:13a 5a:5d 5f:5e 64:2dd 66:102 67:10c 69:106 " +
    "6a:7c 70:2c7 72:118 74:16e 77:13d 78:139 80:2d8 8a:15b 8b:148 8c:111 8e:159 8f:15f 9a:142 9b:144 9c:161 " +
    "9e:2db a0:105 aa:15a ab:147 ac:110 ae:158 af:15e b0:b7 b1:104 b2:17c b3:162 b4:17b b6:17e b7:17a b8:17d " +
    "b9:179 ba:141 bb:143 bc:160 cd:155 cf:151 da:11a db:171 dd:165 df:11b ea:10f ed:154 ef:150 fa:10e fb:170 " +
    "fd:164",
);
