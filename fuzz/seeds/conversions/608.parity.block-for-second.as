#!to=cdp into=S1 channel=CC1
Scenarist_SCC V1.0

00:00:00;20	9425 9425 94ad 94ad 94e0 94e0 54c1 4c4c 20d4 5245 45d3

00:00:02;01	942c 942c

