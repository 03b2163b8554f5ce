#!to=ttml channel=CC1
Scenarist_SCC V1.0

00:00:00;20	0183 cee5 f773 8fd0

