#!to=scc into=CC1 channel=CC1
Scenarist_SCC V1.0

00:00:00;20	9429 9429 94e0 94e0 cb45 45d0 c452 4fd0 94fe 94fe 4cc1 d354 94f2 94f2 94a4 94a4

00:00:02;06	942c 942c

