#!to=rcwt into=CC3 rate=24 channel=CC1
Scenarist_SCC V1.0

00:00:00;20	9429 9429 94e0 94e0 d580 9223 9223 4c54 49cd 4f20 c44f 92a2 92a2 4cc1 5280

00:00:02;06	942c 942c

