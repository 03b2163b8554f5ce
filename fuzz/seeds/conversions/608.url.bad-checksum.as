#!to=scc into=CC1 channel=URL
Scenarist_SCC V1.0

00:00:00;20	1c2a 1c2a bc68 f4f4 70ba 2f2f e5f8 616d 70ec e5ae eff2 673e 5bb0 f834 3238 c25d 1c2a 1c2a bc68 f4f4 70ba 2f2f e5f8 616d 70ec e5ae 6ee5 f43e 5bb0 f8b3 b0b9 b55d

