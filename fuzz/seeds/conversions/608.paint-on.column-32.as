#!to=rcwt into=CC3 rate=24 channel=CC1
Scenarist_SCC V1.0

00:00:00;20	9429 9429 9440 9440 c1c2 43c4 4546 c7c8 494a cb4c cdce 4fd0 5152 d354 d5d6 5758 d9da b031 32b3 34b5 b637 38b9

00:00:02;11	942c 942c

