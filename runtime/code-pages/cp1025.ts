import { ebcdic } from "../encodings/ebcdic.js";
import type { Encoding } from "../encodings/encoding.js";

/** Cyrillic. */
export const cp1025: Encoding = /* @__PURE__ */ ebcdic(
  "cp1025",
  "42:452 43:453 44:451 45:454 46:455 47:456 48:457 49:458 4a:5b 4f:21 51:459 52:45a 53:45b 54:45c 55:45e " +
    "56:45f 57:42a 58:2116 59:402 5a:5d 5f:5e 62:403 63:401 64:404 65:405 66:406 67:407 68:408 69:409 6a:7c " +
    "70:40a 71:40b 72:40c 73:ad 74:40e 75:40f 76:44e 77:430 78:431 80:446 8a:434 8b:435 8c:444 8d:433 8e:445 " +
    "8f:438 90:439 9a:43a 9b:43b 9c:43c 9d:43d 9e:43e 9f:43f a0:44f aa:440 ab:441 ac:442 ad:443 ae:436 af:432 " +
    "b0:44c b1:44b b2:437 b3:448 b4:44d b5:449 b6:447 b7:44a b8:42e b9:410 ba:411 bb:426 bc:414 bd:415 be:424 " +
    "bf:413 ca:425 cb:418 cc:419 cd:41a ce:41b cf:41c da:41d db:41e dc:41f dd:42f de:420 df:421 e1:a7 ea:422 " +
    "eb:423 ec:416 ed:412 ee:42c ef:42b fa:417 fb:428 fc:42d fd:429 fe:427",
);
