#!to=rcwt into=CC3 rate=24 channel=CC1
Scenarist_SCC V1.0

00:00:00;20	9420 9420 94ae 94ae 9440 9440 c180 94a8 94a8 4fce 4580 94e0 94e0 5457 4f80 942f 942f

00:00:02;06	942c 942c

