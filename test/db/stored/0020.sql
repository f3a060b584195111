-- The rows of a database whose last migration is 0020, as that release wrote them, with all times a year earlier.
-- upgrade.test.ts says what was done to it.
INSERT INTO public.accounts OVERRIDING SYSTEM VALUE VALUES
	('0', NULL, 'SA_ROOT', NULL, '0', '00000000-0000-0000-0000-000000000000', '-infinity'),
	('1', '1', 'default', '0', '1', '01a2a89c-e4be-71ef-929a-52aac3000001', '-infinity');
INSERT INTO public.anchors OVERRIDING SYSTEM VALUE VALUES
	('0', NULL, 'SA_ROOT', NULL),
	('1', '1', 'default', '0');
INSERT INTO public.audit_entries OVERRIDING SYSTEM VALUE VALUES
	('1', '1', '1', '2025-12-24 15:13:01.614065+00', 'operator', 'source', 'Set-up', '{"kind": "csv", "role": "idp", "source": "idp"}'),
	('2', '1', '2', '2025-12-24 15:13:04.296936+00', 'operator', 'sync', NULL, '{"run": "r_2", "source": "idp", "status": "published"}'),
	('3', '1', '3', '2025-12-24 15:13:06.714764+00', 'operator', 'sync', NULL, '{"run": "r_3", "source": "hr", "status": "published"}'),
	('4', '1', '4', '2025-12-24 15:13:08.290481+00', 'operator', 'set', 'HR is behind', '{"field": "title", "value": "Clerk", "worker": "E"}');
INSERT INTO public.claims OVERRIDING SYSTEM VALUE VALUES
	('2', 'a', 'xymWew3jRYVKW6fNokjLek', 'false', '[{"id":"a","email":"a@example.com"}]', NULL, NULL, '2025-12-24 15:13:03.653+00'),
	('2', 'c', 'x3XCwa16vuC-bNQONwnieP', 'false', '[{"id":"c","email":"c@example.com","manager":"a"}]', NULL, NULL, '2025-12-24 15:13:03.653+00'),
	('3', 'A', 'AqcL_G6OFqpJSFFhOQILx8', 'false', '[{"id":"A","email":"a@example.com","title":"OWNER","department":"Board","role":"OWNER"}]', NULL, NULL, '2025-12-24 15:13:05.598+00'),
	('3', 'B', 'CrX2n0xpUkCE9bZ4zyeLdO', 'false', '[{"id":"B","email":"b@example.com","manager":"A","title":"MANAGER","department":"Sales","role":"MANAGER"}]', NULL, NULL, '2025-12-24 15:13:05.598+00'),
	('3', 'C', 'XfvahZ9slC2-XWK3uQ4KpR', 'false', '[{"id":"C","email":"c@example.com","manager":"B","title":"SALES_REP","department":"Sales","role":"SALES_REP"}]', NULL, NULL, '2025-12-24 15:13:05.598+00'),
	('3', 'D', 'c0qqz9hASk7jJjjL8rPmkF', 'false', '[{"id":"D","email":"d@example.com","manager":"A","title":"SALES_REP","department":"Sales","role":"SALES_REP"}]', NULL, NULL, '2025-12-24 15:13:05.598+00'),
	('3', 'E', 'wjq0XtYjXbGSLPTBTXgYUO', 'false', '[{"id":"E","email":"e@example.com","manager":"B","department":"Stores"}]', NULL, NULL, '2025-12-24 15:13:05.598+00');
INSERT INTO public.event_batches OVERRIDING SYSTEM VALUE VALUES
	('1', '1', '2', 'person.updated', '2', '2025-12-24 15:13:04.152+00', '-infinity', '2025-12-24 15:13:04.152+00', '{01a2a89c-e4be-71ef-929a-52aac3000001,01a2a89c-e4be-71ef-929a-52aac3000002}', '{1}', NULL),
	('1', '3', '7', 'person.updated', '3', '2025-12-24 15:13:06.593+00', '2025-12-24 15:13:04.152+00', '2025-12-24 15:13:06.593+00', '{01a2a89c-e4be-71ef-929a-52aac3000001,01a2a89c-ee54-72ad-959a-87d065000002,01a2a89c-ee54-72ad-959a-87d065000004,01a2a89c-e4be-71ef-929a-52aac3000002,01a2a89c-ee54-72ad-959a-87d065000005}', '{1}', NULL),
	('1', '8', '8', 'manager.changed', '3', '2025-12-24 15:13:06.593+00', '2025-12-24 15:13:04.152+00', '2025-12-24 15:13:06.593+00', '{01a2a89c-e4be-71ef-929a-52aac3000002}', '{1}', NULL),
	('1', '9', '9', 'person.updated', '4', '2025-12-24 15:13:08.235+00', '2025-12-24 15:13:06.593+00', '2025-12-24 15:13:08.235+00', '{01a2a89c-ee54-72ad-959a-87d065000005}', '{1}', NULL);
INSERT INTO public.identity_links OVERRIDING SYSTEM VALUE VALUES
	('1', '1', '3', 'same', 'idp:a', 'hr:A', 'email', '2025-12-24 15:13:06.593+00', NULL),
	('2', '1', '3', 'same', 'idp:c', 'hr:C', 'email', '2025-12-24 15:13:06.593+00', NULL);
INSERT INTO public.installation OVERRIDING SYSTEM VALUE VALUES
	('1e932cf7-35c9-4e56-aba7-782f76db1372');
INSERT INTO public.link_holds OVERRIDING SYSTEM VALUE VALUES
	('1', '[]');
INSERT INTO public.manages_versions OVERRIDING SYSTEM VALUE VALUES
	('1', '01a2a89c-e4be-71ef-929a-52aac3000002', '3', '2', '2025-12-24 15:13:03.653+00', '2025-12-24 15:13:03.653+00', NULL, '2025-12-24 15:13:04.152+00', '2025-12-24 15:13:06.593+00', '01a2a89c-e4be-71ef-929a-52aac3000001'),
	('1', '01a2a89c-e4be-71ef-929a-52aac3000002', '3', '2', '2025-12-24 15:13:03.653+00', '2025-12-24 15:13:03.653+00', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:06.593+00', NULL, '01a2a89c-e4be-71ef-929a-52aac3000001'),
	('1', '01a2a89c-e4be-71ef-929a-52aac3000002', '4', '3', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:05.598+00', NULL, '2025-12-24 15:13:06.593+00', NULL, '01a2a89c-ee54-72ad-959a-87d065000002'),
	('1', '01a2a89c-ee54-72ad-959a-87d065000002', '4', '3', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:05.598+00', NULL, '2025-12-24 15:13:06.593+00', NULL, '01a2a89c-e4be-71ef-929a-52aac3000001'),
	('1', '01a2a89c-ee54-72ad-959a-87d065000004', '4', '3', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:05.598+00', NULL, '2025-12-24 15:13:06.593+00', NULL, '01a2a89c-e4be-71ef-929a-52aac3000001'),
	('1', '01a2a89c-ee54-72ad-959a-87d065000005', '4', '3', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:05.598+00', NULL, '2025-12-24 15:13:06.593+00', NULL, '01a2a89c-ee54-72ad-959a-87d065000002');
INSERT INTO public.membership_versions OVERRIDING SYSTEM VALUE VALUES
	(NULL, '00000000-0000-0000-0000-000000000000', NULL, NULL, '2025-12-24 15:12:52.978236+00', '-infinity', NULL, '2025-12-24 15:12:52.978236+00', NULL, '0', NULL, 'false', 'false'),
	('1', '00000000-0000-0000-0000-000000000000', NULL, NULL, '2025-12-24 15:12:59.499+00', '-infinity', NULL, '2025-12-24 15:12:59.499+00', '2025-12-24 15:13:04.152+00', '1', NULL, 'false', 'false'),
	('1', '01a2a89c-e4be-71ef-929a-52aac3000001', '3', '2', '2025-12-24 15:13:03.653+00', '2025-12-24 15:13:03.653+00', NULL, '2025-12-24 15:13:04.152+00', NULL, '1', NULL, 'true', 'false'),
	('1', '00000000-0000-0000-0000-000000000000', NULL, NULL, '2025-12-24 15:12:59.499+00', '-infinity', '2025-12-24 15:13:03.653+00', '2025-12-24 15:13:04.152+00', NULL, '1', NULL, 'false', 'false'),
	('1', '01a2a89c-e4be-71ef-929a-52aac3000002', '3', '2', '2025-12-24 15:13:03.653+00', '2025-12-24 15:13:03.653+00', NULL, '2025-12-24 15:13:04.152+00', '2025-12-24 15:13:06.593+00', '1', '01a2a89c-e4be-71ef-929a-52aac3000001', 'true', 'false'),
	('1', '01a2a89c-e4be-71ef-929a-52aac3000002', '3', '2', '2025-12-24 15:13:03.653+00', '2025-12-24 15:13:03.653+00', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:06.593+00', NULL, '1', '01a2a89c-e4be-71ef-929a-52aac3000001', 'true', 'false'),
	('1', '01a2a89c-e4be-71ef-929a-52aac3000002', '4', '3', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:05.598+00', NULL, '2025-12-24 15:13:06.593+00', NULL, '1', '01a2a89c-ee54-72ad-959a-87d065000002', 'true', 'false'),
	('1', '01a2a89c-ee54-72ad-959a-87d065000002', '4', '3', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:05.598+00', NULL, '2025-12-24 15:13:06.593+00', NULL, '1', '01a2a89c-e4be-71ef-929a-52aac3000001', 'true', 'false'),
	('1', '01a2a89c-ee54-72ad-959a-87d065000004', '4', '3', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:05.598+00', NULL, '2025-12-24 15:13:06.593+00', NULL, '1', '01a2a89c-e4be-71ef-929a-52aac3000001', 'true', 'false'),
	('1', '01a2a89c-ee54-72ad-959a-87d065000005', '4', '3', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:05.598+00', NULL, '2025-12-24 15:13:06.593+00', NULL, '1', '01a2a89c-ee54-72ad-959a-87d065000002', 'true', 'false');
INSERT INTO public.overrides OVERRIDING SYSTEM VALUE VALUES
	('1', '1', '4', 'hr:E', 'value', 'Clerk', '', NULL, NULL, 'title', '2025-12-24 15:13:08.235+00', NULL, NULL);
INSERT INTO public.payload_chunks OVERRIDING SYSTEM VALUE VALUES
	('1', '0', E'\\x69642c656d61696c2c6d616e616765720a612c61406578616d706c652e636f6d2c0a632c63406578616d706c652e636f6d2c610a'),
	('2', '0', E'\\x69642c656d61696c2c6d616e616765722c726f6c652c6465706172746d656e740a412c61406578616d706c652e636f6d2c2c4f574e45522c426f6172640a422c62406578616d706c652e636f6d2c412c4d414e414745522c53616c65730a432c63406578616d706c652e636f6d2c422c53414c45535f5245502c53616c65730a442c64406578616d706c652e636f6d2c412c53414c45535f5245502c53616c65730a452c65406578616d706c652e636f6d2c422c2c53746f7265730a');
INSERT INTO public.payloads OVERRIDING SYSTEM VALUE VALUES
	('1', '1', 'idp.csv', '52', '76450ccab85fed483852ce0abc58c81c19c59ef87f7a34dc15751035f0384ef1', '2025-12-24 15:13:03.653+00'),
	('2', '1', 'hr.csv', '188', '0b6e4bc5c4ef4dfbff961c0bb97df8ef186c315b839738aa06cfc42de2d502ce', '2025-12-24 15:13:05.598+00');
INSERT INTO public.person_labels OVERRIDING SYSTEM VALUE VALUES
	('1', '01a2a89c-e4be-71ef-929a-52aac3000001', 'A', '2025-12-24 15:13:06.593+00'),
	('1', '01a2a89c-e4be-71ef-929a-52aac3000002', 'C', '2025-12-24 15:13:06.593+00');
INSERT INTO public.person_versions OVERRIDING SYSTEM VALUE VALUES
	('1', '01a2a89c-e4be-71ef-929a-52aac3000001', '3', '2', '2025-12-24 15:13:03.653+00', '2025-12-24 15:13:03.653+00', NULL, '2025-12-24 15:13:04.152+00', '2025-12-24 15:13:06.593+00', 'active', NULL, NULL, NULL, 'a@example.com', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('1', '01a2a89c-e4be-71ef-929a-52aac3000002', '3', '2', '2025-12-24 15:13:03.653+00', '2025-12-24 15:13:03.653+00', NULL, '2025-12-24 15:13:04.152+00', '2025-12-24 15:13:06.593+00', 'active', NULL, NULL, NULL, 'c@example.com', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('1', '01a2a89c-e4be-71ef-929a-52aac3000001', '3', '2', '2025-12-24 15:13:03.653+00', '2025-12-24 15:13:03.653+00', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:06.593+00', NULL, 'active', NULL, NULL, NULL, 'a@example.com', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('1', '01a2a89c-e4be-71ef-929a-52aac3000001', '4', '3', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:05.598+00', NULL, '2025-12-24 15:13:06.593+00', NULL, 'active', NULL, NULL, NULL, 'a@example.com', 'OWNER', NULL, NULL, NULL, 'Board', NULL, NULL, NULL, 'OWNER', NULL, NULL),
	('1', '01a2a89c-e4be-71ef-929a-52aac3000002', '3', '2', '2025-12-24 15:13:03.653+00', '2025-12-24 15:13:03.653+00', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:06.593+00', NULL, 'active', NULL, NULL, NULL, 'c@example.com', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	('1', '01a2a89c-e4be-71ef-929a-52aac3000002', '4', '3', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:05.598+00', NULL, '2025-12-24 15:13:06.593+00', NULL, 'active', NULL, NULL, NULL, 'c@example.com', 'SALES_REP', NULL, NULL, NULL, 'Sales', NULL, NULL, NULL, 'SALES_REP', NULL, NULL),
	('1', '01a2a89c-ee54-72ad-959a-87d065000002', '4', '3', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:05.598+00', NULL, '2025-12-24 15:13:06.593+00', NULL, 'active', NULL, NULL, NULL, 'b@example.com', 'MANAGER', NULL, NULL, NULL, 'Sales', NULL, NULL, NULL, 'MANAGER', NULL, NULL),
	('1', '01a2a89c-ee54-72ad-959a-87d065000004', '4', '3', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:05.598+00', NULL, '2025-12-24 15:13:06.593+00', NULL, 'active', NULL, NULL, NULL, 'd@example.com', 'SALES_REP', NULL, NULL, NULL, 'Sales', NULL, NULL, NULL, 'SALES_REP', NULL, NULL),
	('1', '01a2a89c-ee54-72ad-959a-87d065000005', '4', '3', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:05.598+00', NULL, '2025-12-24 15:13:06.593+00', '2025-12-24 15:13:08.235+00', 'active', NULL, NULL, NULL, 'e@example.com', NULL, NULL, NULL, NULL, 'Stores', NULL, NULL, NULL, NULL, NULL, NULL),
	('1', '01a2a89c-ee54-72ad-959a-87d065000005', '4', '3', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:05.598+00', '2025-12-24 15:13:08.235+00', '2025-12-24 15:13:08.235+00', NULL, 'active', NULL, NULL, NULL, 'e@example.com', NULL, NULL, NULL, NULL, 'Stores', NULL, NULL, NULL, NULL, NULL, NULL),
	('1', '01a2a89c-ee54-72ad-959a-87d065000005', '1', '4', '2025-12-24 15:13:07.596+00', '2025-12-24 15:13:08.235+00', NULL, '2025-12-24 15:13:08.235+00', NULL, 'active', NULL, NULL, NULL, 'e@example.com', 'Clerk', NULL, NULL, NULL, 'Stores', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.persons OVERRIDING SYSTEM VALUE VALUES
	('00000000-0000-0000-0000-000000000000', NULL, NULL, 'system'),
	('7e5e1160-72f3-4199-833d-683c821325fa', '1', '2', 'unmapped-manager'),
	('01a2a89c-e4be-71ef-929a-52aac3000001', '1', '3', 'a'),
	('01a2a89c-e4be-71ef-929a-52aac3000002', '1', '3', 'c'),
	('01a2a89c-ee54-72ad-959a-87d065000001', '1', '4', 'A'),
	('01a2a89c-ee54-72ad-959a-87d065000002', '1', '4', 'B'),
	('01a2a89c-ee54-72ad-959a-87d065000003', '1', '4', 'C'),
	('01a2a89c-ee54-72ad-959a-87d065000004', '1', '4', 'D'),
	('01a2a89c-ee54-72ad-959a-87d065000005', '1', '4', 'E');
INSERT INTO public.run_lines OVERRIDING SYSTEM VALUE VALUES
	('2', '{"workerIds":["a","c"],"records":[0,0],"lines":[2,3]}'),
	('3', '{"workerIds":["A","B","C","D","E"],"records":[0,0,0,0,0],"lines":[2,3,4,5,6]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES
	('1', '1', '1', 'decision', 'published', 'false', NULL, '{"config": {"kind": "csv", "role": "idp"}, "reason": "Set-up", "source": "idp"}', NULL, 'operator', '2025-12-24 15:12:59.553+00', NULL, '2025-12-24 15:12:59.553858+00', '2025-12-24 15:13:01.615605+00', NULL, E'{"status":"published","counts":{"published":0,"held":0,"waiting":0,"added":0,"changed":0,"removed":0,"upcoming":0,"scheduled":0},"findings":[],"notes":["The source \\"idp\\" is added, in the mode live."]}', NULL, NULL, 'file', 'false', NULL, NULL, NULL),
	('2', '1', '3', 'full', 'published', 'false', '1', '{}', NULL, 'operator', '2025-12-24 15:13:03.653+00', NULL, '2025-12-24 15:13:03.669541+00', '2025-12-24 15:13:04.295604+00', '{"rows": 2, "layout": {"notes": [], "format": "CSV, UTF-8, commas", "columns": {"id": "id", "email": "email", "manager": "manager"}, "managerBy": "id", "referenceField": "id"}, "policy": {"root": null, "noManager": [], "extraRoots": "hold", "unresolved": "hold", "referenceField": "id"}, "basedOn": null, "outdated": false, "timeZone": "UTC", "policyFrom": 1766589183653}', '{"status":"published","runId":"r_2","rows":2,"counts":{"published":2,"held":0,"waiting":0,"added":2,"changed":0,"removed":0,"upcoming":0,"scheduled":0},"findings":[],"notes":[],"layout":{"notes":[],"format":"CSV, UTF-8, commas","columns":{"id":"id","email":"email","manager":"manager"},"managerBy":"id","referenceField":"id"}}', NULL, '2025-12-24 15:13:04.152+00', 'file', 'false', NULL, NULL, NULL),
	('3', '1', '4', 'full', 'published', 'false', '2', '{"columns": {"role": "role"}}', NULL, 'operator', '2025-12-24 15:13:05.598+00', NULL, '2025-12-24 15:13:06.241943+00', '2025-12-24 15:13:06.713788+00', '{"rows": 5, "layout": {"notes": [], "format": "CSV, UTF-8, commas", "columns": {"id": "id", "role": "role", "email": "email", "title": "role", "manager": "manager", "department": "department"}, "managerBy": "id", "referenceField": "id"}, "policy": {"root": null, "noManager": [], "extraRoots": "hold", "unresolved": "hold", "referenceField": "id"}, "basedOn": null, "outdated": false, "timeZone": "UTC", "policyFrom": 1766589185598}', '{"status":"published","runId":"r_3","rows":5,"counts":{"published":5,"held":0,"waiting":0,"added":3,"changed":2,"removed":0,"upcoming":0,"scheduled":0},"findings":[],"notes":[],"layout":{"notes":[],"format":"CSV, UTF-8, commas","columns":{"id":"id","role":"role","email":"email","title":"role","manager":"manager","department":"department"},"managerBy":"id","referenceField":"id"}}', NULL, '2025-12-24 15:13:06.593+00', 'file', 'false', NULL, NULL, NULL),
	('4', '1', '1', 'decision', 'published', 'false', NULL, '{"field": "title", "value": "Clerk", "reason": "HR is behind", "worker": "E"}', NULL, 'operator', '2025-12-24 15:13:07.596+00', NULL, '2025-12-24 15:13:07.59695+00', '2025-12-24 15:13:08.291883+00', NULL, '{"status":"published","counts":{"published":5,"held":0,"waiting":0,"added":0,"changed":1,"removed":0,"upcoming":0,"scheduled":0},"findings":[],"notes":[]}', NULL, '2025-12-24 15:13:08.235+00', 'file', 'false', NULL, NULL, NULL);
INSERT INTO public.sources OVERRIDING SYSTEM VALUE VALUES
	('1', '1', 'manual', NULL, NULL, '[]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL),
	('2', '1', 'system', NULL, NULL, '[]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL),
	('3', '1', 'idp', '{"notes": [], "format": "CSV, UTF-8, commas", "columns": {"id": "id", "email": "email", "manager": "manager"}, "managerBy": "id", "referenceField": "id"}', '2', '[{"from": -8640000000000000, "value": {"root": null, "noManager": [], "extraRoots": "hold", "unresolved": "hold", "referenceField": "id"}}]', 'idp', NULL, '{"kind": "csv", "role": "idp"}', NULL, NULL, NULL, NULL, 'false', NULL),
	('4', '1', 'hr', '{"notes": [], "format": "CSV, UTF-8, commas", "columns": {"id": "id", "role": "role", "email": "email", "title": "role", "manager": "manager", "department": "department"}, "managerBy": "id", "referenceField": "id"}', '3', '[{"from": -8640000000000000, "value": {"root": null, "noManager": [], "extraRoots": "hold", "unresolved": "hold", "referenceField": "id"}}]', 'hris', NULL, NULL, NULL, NULL, NULL, NULL, 'false', NULL);
INSERT INTO public.superseded_settings OVERRIDING SYSTEM VALUE VALUES
	('1', '2025-12-24 15:13:01.58+00', 'UTC', '[{"from": -8640000000000000, "value": {"precedence": {}}}]', '[]');
INSERT INTO public.tenants OVERRIDING SYSTEM VALUE VALUES
	('1', 'default', 'UTC', '15', '{"held": 0, "waiting": 0, "upcoming": 0, "published": 5, "scheduled": 0, "withAccess": [["hr", 5], ["idp", 2]]}', '[]', '{}', '2025-12-24 15:13:08.235+00', NULL, 'false', NULL, '9', '2025-12-24 15:13:08.235+00');
SELECT pg_catalog.setval('public.accounts_id_seq', 1, true);
SELECT pg_catalog.setval('public.anchors_id_seq', 1, true);
SELECT pg_catalog.setval('public.audit_entries_id_seq', 4, true);
SELECT pg_catalog.setval('public.identity_links_id_seq', 2, true);
SELECT pg_catalog.setval('public.overrides_id_seq', 1, true);
SELECT pg_catalog.setval('public.payloads_id_seq', 2, true);
SELECT pg_catalog.setval('public.pending_checks_id_seq', 4, true);
SELECT pg_catalog.setval('public.runs_id_seq', 4, true);
SELECT pg_catalog.setval('public.sources_id_seq', 4, true);
SELECT pg_catalog.setval('public.tenants_id_seq', 1, true);
