#!to=cdp into=S9 rate=59.94 channel=CC1
Scenarist_SCC V1.0

00:00:00;20	9420 9420 94ae 94ae 9440 9440 4fce 4580 1c2a 1c2a cd45 ced5 94e0 94e0 5457 4f80 942f 942f

00:00:02;11	942c 942c

