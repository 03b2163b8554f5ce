#!to=ttml channel=CC1
Scenarist_SCC V1.0

00:00:00;20	9420 9420 94ae 94ae 94e0 94e0 2080 1020 1020 4fce 4580 97ae 97ae 5457 4f80 942f 942f

