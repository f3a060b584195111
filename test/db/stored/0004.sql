-- The rows of a database whose last migration is 0004, from pg_dump --data-only --inserts.
-- upgrade.test.ts says what was done to it.
INSERT INTO public.tenants OVERRIDING SYSTEM VALUE VALUES
	(1, 'default', 'UTC', 29, '2025-12-22 18:56:07.216+00', '{"held": 0, "waiting": 0, "upcoming": 1, "published": 11}', '2071-01-01');
INSERT INTO public.anchors VALUES
	(0, NULL, 'SA_ROOT', NULL),
	(1, 1, 'default', 0);
INSERT INTO public.persons VALUES
	('00000000-0000-0000-0000-000000000000', NULL, NULL, 'system'),
	('5b263be7-80f4-41c0-a548-af9410948ecf', 1, 2, 'unmapped-manager'),
	('01a29f1c-5418-7c48-a28c-242c43000001', 1, 3, 'A'),
	('01a29f1c-5418-7c48-a28c-242c43000002', 1, 3, 'B'),
	('01a29f1c-5418-7c48-a28c-242c43000003', 1, 3, 'C'),
	('01a29f1c-5418-7c48-a28c-242c43000004', 1, 3, 'D'),
	('01a29f1c-5418-7c48-a28c-242c43000005', 1, 3, 'E'),
	('01a29f1c-5418-7c48-a28c-242c43000006', 1, 3, 'F'),
	('01a29f1c-5418-7c48-a28c-242c43000007', 1, 3, 'G'),
	('01a29f1c-5418-7c48-a28c-242c43000008', 1, 3, 'H'),
	('01a29f1c-5418-7c48-a28c-242c43000009', 1, 3, 'I'),
	('01a29f1c-5418-7c48-a28c-242c4300000a', 1, 3, 'J'),
	('01a29f1c-5804-7974-9e24-9da849000001', 1, 3, 'K'),
	('01a29f1c-6422-76b3-b97b-1a6cc3000001', 1, 4, 'X'),
	('01a29f1c-6422-76b3-b97b-1a6cc3000002', 1, 4, 'Y');
INSERT INTO public.accounts VALUES
	(0, NULL, 'SA_ROOT', NULL, 0, '00000000-0000-0000-0000-000000000000'),
	(1, 1, 'default', 0, 1, '01a29f1c-5418-7c48-a28c-242c43000001');
INSERT INTO public.payloads OVERRIDING SYSTEM VALUE VALUES
	(1, 1, 'march.csv', 128, '02bd274c11079ea3334bc623ed23a8f9c373be7a7be44342b460d63ce0e60056', '2025-12-22 18:56:02.841+00'),
	(2, 1, 'june.csv', 160, '091a3a1c10237393edc6e4f3128ec4e48fdd3bd52c9b014d6cff182be3991a6e', '2025-12-22 18:56:04.07+00'),
	(3, 1, 'jobs.csv', 86, '7a9984a51af9ed7891e205a95b45c94211c2023846b90ea1191910d379f2f12c', '2025-12-22 18:56:07.216+00'),
	(4, 1, 'cut.csv', 60, '1d9ca564074df54d2c6d577450a9263fd4e5d69c027df3d4a827ee70d3dddeab', '2025-12-22 18:56:08.423+00');
INSERT INTO public.sources OVERRIDING SYSTEM VALUE VALUES
	(1, 1, 'manual', NULL, NULL, NULL),
	(2, 1, 'system', NULL, NULL, NULL),
	(3, 1, 'hr', '{"notes": [], "format": "CSV, UTF-8, commas", "columns": {"id": "id", "title": "title", "manager": "manager", "hireDate": "hire date", "terminationDate": "termination date"}, "managerBy": "id", "referenceField": "id"}', '{"root": null, "noManager": [], "extraRoots": "hold", "unresolved": "hold", "referenceField": "id"}', 2),
	(4, 1, 'jobs', '{"notes": ["Most managers in \"manager\" match nobody in this file by id. If they are named by another column, set managerBy in the mapping."], "format": "CSV, UTF-8, commas", "columns": {"id": "id", "manager": "manager", "effectiveDate": "effective date"}, "managerBy": "id", "referenceField": "id"}', '{"root": null, "noManager": [], "extraRoots": "hold", "unresolved": "hold", "referenceField": "id"}', 5);
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES
	(1, 1, 3, 'full', 'published', false, 1, '{}', NULL, 'operator', '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', '2025-12-22 18:56:03.201163+00', '2025-12-22 18:56:03.646556+00', '{"rows": 10, "layout": {"notes": [], "format": "CSV, UTF-8, commas", "columns": {"id": "id", "title": "title", "manager": "manager", "hireDate": "hire date", "terminationDate": "termination date"}, "managerBy": "id", "referenceField": "id"}, "policy": {"root": null, "noManager": [], "extraRoots": "hold", "unresolved": "hold", "referenceField": "id"}, "basedOn": null, "outdated": false}', '{"status":"published","runId":"r_1","rows":10,"counts":{"published":10,"held":0,"waiting":0,"added":10,"changed":0,"removed":0,"upcoming":0},"findings":[],"layout":{"notes":[],"format":"CSV, UTF-8, commas","columns":{"id":"id","title":"title","manager":"manager","hireDate":"hire date","terminationDate":"termination date"},"managerBy":"id","referenceField":"id"},"notes":[]}', NULL),
	(2, 1, 3, 'full', 'published', false, 2, '{}', NULL, 'operator', '2025-12-22 18:56:04.07+00', '2025-06-01 00:00:00+00', '2025-12-22 18:56:04.390275+00', '2025-12-22 18:56:04.638096+00', '{"rows": 11, "layout": {"notes": [], "format": "CSV, UTF-8, commas", "columns": {"id": "id", "title": "title", "manager": "manager", "hireDate": "hire date", "terminationDate": "termination date"}, "managerBy": "id", "referenceField": "id"}, "policy": {"root": null, "noManager": [], "extraRoots": "hold", "unresolved": "hold", "referenceField": "id"}, "basedOn": 1, "outdated": false}', '{"status":"published","runId":"r_2","rows":11,"counts":{"published":9,"held":0,"waiting":0,"added":0,"changed":2,"removed":1,"upcoming":1},"findings":[{"id":"f_1","code":"self_management","severity":"error","workers":["I"],"lines":[10],"waiting":0,"message":"I is listed as their own manager.","remedy":"Give them their real manager, or none if they are the head.","sa":"default","fixes":[{"label":"Name their manager","decision":{"kind":"manager","manager":"WORKER_ID"}}]},{"id":"f_2","code":"manager_not_found","severity":"error","workers":["G"],"lines":[7],"waiting":0,"message":"G reports to \"Z\", which matches nobody.","remedy":"Correct the reference, or add the manager''s row.","sa":"default","fixes":[{"label":"Name their manager","decision":{"kind":"manager","manager":"WORKER_ID"}}]},{"id":"f_3","code":"duplicate_id","severity":"error","workers":["H"],"lines":[8,9],"waiting":0,"message":"Worker H has 2 rows that disagree on manager (\"B\" and \"C\") and title (\"Clerk\" and \"Buyer\").","remedy":"Remove the wrong row, or give each person an id of their own.","sa":null,"fixes":[{"label":"Keep line 8","decision":{"kind":"row","line":8}},{"label":"Keep line 9","decision":{"kind":"row","line":9}}]}],"layout":{"notes":[],"format":"CSV, UTF-8, commas","columns":{"id":"id","title":"title","manager":"manager","hireDate":"hire date","terminationDate":"termination date"},"managerBy":"id","referenceField":"id"},"notes":[]}', NULL),
	(3, 1, 1, 'decision', 'published', false, NULL, '{"reason": "Confirmed by HR", "finding": 2, "decision": {"kind": "manager", "manager": "B"}}', NULL, 'operator', '2025-12-22 18:56:05.413+00', NULL, '2025-12-22 18:56:05.413964+00', '2025-12-22 18:56:05.856997+00', NULL, '{"status":"published","counts":{"published":9,"held":0,"waiting":0,"added":0,"changed":1,"removed":0,"upcoming":1},"findings":[{"id":"f_1","code":"self_management","severity":"error","workers":["I"],"lines":[10],"waiting":0,"message":"I is listed as their own manager.","remedy":"Give them their real manager, or none if they are the head.","sa":"default","fixes":[{"label":"Name their manager","decision":{"kind":"manager","manager":"WORKER_ID"}}]},{"id":"f_3","code":"duplicate_id","severity":"error","workers":["H"],"lines":[8,9],"waiting":0,"message":"Worker H has 2 rows that disagree on manager (\"B\" and \"C\") and title (\"Clerk\" and \"Buyer\").","remedy":"Remove the wrong row, or give each person an id of their own.","sa":null,"fixes":[{"label":"Keep line 8","decision":{"kind":"row","line":8}},{"label":"Keep line 9","decision":{"kind":"row","line":9}}]}],"notes":[]}', NULL),
	(4, 1, 1, 'decision', 'published', false, NULL, '{"reason": "Confirmed by HR", "finding": 3, "decision": {"kind": "row", "line": 8}}', NULL, 'operator', '2025-12-22 18:56:06.292+00', NULL, '2025-12-22 18:56:06.292403+00', '2025-12-22 18:56:06.743297+00', NULL, '{"status":"published","counts":{"published":9,"held":0,"waiting":0,"added":0,"changed":1,"removed":0,"upcoming":1},"findings":[{"id":"f_1","code":"self_management","severity":"error","workers":["I"],"lines":[10],"waiting":0,"message":"I is listed as their own manager.","remedy":"Give them their real manager, or none if they are the head.","sa":"default","fixes":[{"label":"Name their manager","decision":{"kind":"manager","manager":"WORKER_ID"}}]}],"notes":[]}', NULL),
	(5, 1, 4, 'full', 'published', false, 3, '{}', NULL, 'operator', '2025-12-22 18:56:07.216+00', NULL, '2025-12-22 18:56:07.524426+00', '2025-12-22 18:56:07.727355+00', '{"rows": 4, "layout": {"notes": ["Most managers in \"manager\" match nobody in this file by id. If they are named by another column, set managerBy in the mapping."], "format": "CSV, UTF-8, commas", "columns": {"id": "id", "manager": "manager", "effectiveDate": "effective date"}, "managerBy": "id", "referenceField": "id"}, "policy": {"root": null, "noManager": [], "extraRoots": "hold", "unresolved": "hold", "referenceField": "id"}, "basedOn": null, "outdated": false}', '{"status":"published","runId":"r_5","rows":4,"counts":{"published":11,"held":0,"waiting":0,"added":2,"changed":0,"removed":0,"upcoming":1},"findings":[{"id":"f_1","code":"self_management","severity":"error","workers":["I"],"lines":[10],"waiting":0,"message":"I is listed as their own manager.","remedy":"Give them their real manager, or none if they are the head.","sa":"default","fixes":[{"label":"Name their manager","decision":{"kind":"manager","manager":"WORKER_ID"}}]}],"layout":{"notes":["Most managers in \"manager\" match nobody in this file by id. If they are named by another column, set managerBy in the mapping."],"format":"CSV, UTF-8, commas","columns":{"id":"id","manager":"manager","effectiveDate":"effective date"},"managerBy":"id","referenceField":"id"},"notes":[]}', NULL),
	(6, 1, 3, 'full', 'held', false, 4, '{}', NULL, 'operator', '2025-12-22 18:56:08.423+00', NULL, '2025-12-22 18:56:08.430247+00', '2025-12-22 18:56:08.660048+00', '{"rows": 1, "layout": {"notes": [], "format": "CSV, UTF-8, commas", "columns": {"id": "id", "title": "title", "manager": "manager", "hireDate": "hire date", "terminationDate": "termination date"}, "managerBy": "id", "referenceField": "id"}, "policy": {"root": null, "noManager": [], "extraRoots": "hold", "unresolved": "hold", "referenceField": "id"}, "basedOn": 2, "outdated": false}', '{"status":"held","runId":"r_6","rows":1,"counts":{"published":11,"held":0,"waiting":0,"added":0,"changed":0,"removed":0,"upcoming":1},"findings":[{"id":"f_4","code":"churn_spike","severity":"error","workers":["B","C","D","F","G","H","I","J"],"lines":[],"waiting":0,"message":"This run would remove 8 of the source''s 9 people (89%): B, C, D and 5 more.","remedy":"If the export was cut short, sync a complete one.","sa":null,"fixes":[{"label":"Keep everyone","decision":{"kind":"reject"}},{"label":"Publish it all the same","decision":{"kind":"approve"}}]},{"id":"f_1","code":"self_management","severity":"error","workers":["I"],"lines":[10],"waiting":0,"message":"I is listed as their own manager.","remedy":"Give them their real manager, or none if they are the head.","sa":"default","fixes":[{"label":"Name their manager","decision":{"kind":"manager","manager":"WORKER_ID"}}]}],"layout":{"notes":[],"format":"CSV, UTF-8, commas","columns":{"id":"id","title":"title","manager":"manager","hireDate":"hire date","terminationDate":"termination date"},"managerBy":"id","referenceField":"id"},"notes":[]}', NULL);
INSERT INTO public.audit_entries OVERRIDING SYSTEM VALUE VALUES
	(1, 1, 1, '2025-12-22 18:56:03.647088+00', 'operator', 'sync', NULL, '{"run": "r_1", "source": "hr", "status": "published"}'),
	(2, 1, 2, '2025-12-22 18:56:04.638458+00', 'operator', 'sync', NULL, '{"run": "r_2", "source": "hr", "status": "published"}'),
	(3, 1, 3, '2025-12-22 18:56:05.856527+00', 'operator', 'manager', 'Confirmed by HR', '{"code": "manager_not_found", "finding": "f_2", "manager": "B"}'),
	(4, 1, 4, '2025-12-22 18:56:06.742739+00', 'operator', 'row', 'Confirmed by HR', '{"code": "duplicate_id", "line": 8, "finding": "f_3"}'),
	(5, 1, 5, '2025-12-22 18:56:07.727894+00', 'operator', 'sync', NULL, '{"run": "r_5", "source": "jobs", "status": "published"}'),
	(6, 1, 6, '2025-12-22 18:56:08.660393+00', 'operator', 'sync', NULL, '{"run": "r_6", "source": "hr", "status": "held"}');
INSERT INTO public.claims VALUES
	(1, 'A', 'sKPgVZfCLxK7_5hUdTC5AX', false, '[{"id":"A","hireDate":"2020-01-06"}]', NULL),
	(1, 'B', 'OWiKRTwDaJFbt5QZVDw6m_', false, '[{"id":"B","manager":"A"}]', NULL),
	(1, 'C', '8Nv7-wvuku2xSXsBUND6X-', false, '[{"id":"C","manager":"A"}]', NULL),
	(1, 'J', 'r-bU_yf-cSn3nWP86hk0il', false, '[{"id":"J","manager":"C"}]', NULL),
	(2, 'D', 'TUu8m6C9nwzzeg2fGrwu8I', false, '[{"id":"D","manager":"C"}]', NULL),
	(2, 'F', 'o0xdv7s6wav8utMUEPBWy0', false, '[{"id":"F","manager":"C","terminationDate":"2071-02-28"}]', NULL),
	(2, 'G', 'Q1ATu21oR-M4gzUXu-ln-T', false, '[{"id":"G","manager":"Z"}]', NULL),
	(2, 'H', 'LL-i3TF5YVtcRP7_k4wfKF', false, '[{"id":"H","manager":"B","title":"Clerk"},{"id":"H","manager":"C","title":"Buyer"}]', NULL),
	(2, 'I', '_1dLRgZyxaqk3d9zhv9plm', false, '[{"id":"I","manager":"I"}]', NULL),
	(2, 'K', '8ODAc4B2lAI5gXcG5TQ8Ar', false, '[{"id":"K","manager":"B","hireDate":"2071-01-01"}]', NULL),
	(2, 'E', 'F8AHrjrAEBjzqFOD9fov0k', true, '[{"id":"E","manager":"B","title":"Clerk"}]', NULL),
	(1, 'D', '8L4VaMN0XMw8Rco6_Pd5Wo', false, '[{"id":"D","manager":"B"}]', 2),
	(1, 'E', 'F8AHrjrAEBjzqFOD9fov0k', false, '[{"id":"E","manager":"B","title":"Clerk"}]', 2),
	(1, 'F', '9x5S0zZxtpXWmSES5RBay3', false, '[{"id":"F","manager":"C"}]', 2),
	(1, 'G', 'h4aVa-u3zHuzs3n5Kx2qM-', false, '[{"id":"G","manager":"C"}]', 2),
	(1, 'H', 'yAB8h50wSyIxDzn_Bxzsqe', false, '[{"id":"H","manager":"C"}]', 2),
	(1, 'I', 'oi_L6Yv5jVbPKEsuNkf8AF', false, '[{"id":"I","manager":"C"}]', 2),
	(5, 'X', 'xXAz4Pr-fb9MH01WKrfUw0', false, '[{"id":"X","manager":"A","effectiveDate":"2025-01-01"}]', NULL),
	(5, 'Y', 'SKb5x1VJxmp7_RyGfHYsLp', false, '[{"id":"Y","manager":"A","effectiveDate":"2025-06-01"},{"id":"Y","manager":"B","effectiveDate":"2071-06-01"},{"id":"Y","manager":"X","effectiveDate":"2025-01-01"}]', NULL),
	(6, 'B', 'OWiKRTwDaJFbt5QZVDw6m_', true, '[{"id":"B","manager":"A"}]', NULL),
	(6, 'C', '8Nv7-wvuku2xSXsBUND6X-', true, '[{"id":"C","manager":"A"}]', NULL),
	(6, 'J', 'r-bU_yf-cSn3nWP86hk0il', true, '[{"id":"J","manager":"C"}]', NULL),
	(6, 'D', 'TUu8m6C9nwzzeg2fGrwu8I', true, '[{"id":"D","manager":"C"}]', NULL),
	(6, 'F', 'o0xdv7s6wav8utMUEPBWy0', true, '[{"id":"F","manager":"C","terminationDate":"2071-02-28"}]', NULL),
	(6, 'G', 'Q1ATu21oR-M4gzUXu-ln-T', true, '[{"id":"G","manager":"Z"}]', NULL),
	(6, 'H', 'LL-i3TF5YVtcRP7_k4wfKF', true, '[{"id":"H","manager":"B","title":"Clerk"},{"id":"H","manager":"C","title":"Buyer"}]', NULL),
	(6, 'I', '_1dLRgZyxaqk3d9zhv9plm', true, '[{"id":"I","manager":"I"}]', NULL),
	(6, 'K', '8ODAc4B2lAI5gXcG5TQ8Ar', true, '[{"id":"K","manager":"B","hireDate":"2071-01-01"}]', NULL);
INSERT INTO public.findings VALUES
	(1, 1, 'mo77mqdYNgVyFpCM0U9dG5', 'open', 'self_management', '{"sa": "default", "code": "self_management", "fixes": [{"label": "Name their manager", "decision": {"kind": "manager", "manager": "WORKER_ID"}}], "lines": [10], "remedy": "Give them their real manager, or none if they are the head.", "message": "I is listed as their own manager.", "subject": "hr:I", "waiting": 0, "workers": ["hr:I"]}', NULL, '2025-12-22 18:56:04.635492+00'),
	(1, 2, '26PEe6pSu5i9m8lVZALI5w', 'closed', 'manager_not_found', '{"sa": "default", "code": "manager_not_found", "fixes": [{"label": "Name their manager", "decision": {"kind": "manager", "manager": "WORKER_ID"}}], "lines": [7], "remedy": "Correct the reference, or add the manager''s row.", "message": "G reports to \"Z\", which matches nobody.", "subject": "hr:Z", "waiting": 0, "workers": ["hr:G"]}', NULL, '2025-12-22 18:56:04.635663+00'),
	(1, 3, 'wPXMsvJjyXYEovtpfPO8Hl', 'closed', 'duplicate_id', '{"code": "duplicate_id", "fixes": [{"label": "Keep line 8", "decision": {"kind": "row", "line": 8}}, {"label": "Keep line 9", "decision": {"kind": "row", "line": 9}}], "lines": [8, 9], "remedy": "Remove the wrong row, or give each person an id of their own.", "message": "Worker H has 2 rows that disagree on manager (\"B\" and \"C\") and title (\"Clerk\" and \"Buyer\").", "subject": "hr:H", "waiting": 0, "workers": ["hr:H"]}', NULL, '2025-12-22 18:56:04.635674+00'),
	(1, 4, 'xH36opAsFdoPGIZqXIWWgY', 'open', 'churn_spike', '{"code": "churn_spike", "fixes": [{"label": "Keep everyone", "decision": {"kind": "reject"}}, {"label": "Publish it all the same", "decision": {"kind": "approve"}}], "lines": [], "remedy": "If the export was cut short, sync a complete one.", "message": "This run would remove 8 of the source''s 9 people (89%): B, C, D and 5 more.", "subject": "ud6Auod__Pqo8LSFm4BcA7", "waiting": 0, "workers": ["hr:B", "hr:C", "hr:D", "hr:F", "hr:G", "hr:H", "hr:I", "hr:J"]}', 6, '2025-12-22 18:56:08.658672+00');
INSERT INTO public.installation VALUES
	('96a89ad1-9a29-48de-bbfa-7d57cbe2efd5');
INSERT INTO public.manages_versions VALUES
	(1, '01a29f1c-5418-7c48-a28c-242c43000002', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, '01a29f1c-5418-7c48-a28c-242c43000001'),
	(1, '01a29f1c-5418-7c48-a28c-242c43000003', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, '01a29f1c-5418-7c48-a28c-242c43000001'),
	(1, '01a29f1c-5418-7c48-a28c-242c43000006', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, '01a29f1c-5418-7c48-a28c-242c43000003'),
	(1, '01a29f1c-5418-7c48-a28c-242c43000008', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, '01a29f1c-5418-7c48-a28c-242c43000003'),
	(1, '01a29f1c-5418-7c48-a28c-242c43000009', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, '01a29f1c-5418-7c48-a28c-242c43000003'),
	(1, '01a29f1c-5418-7c48-a28c-242c4300000a', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, '01a29f1c-5418-7c48-a28c-242c43000003'),
	(1, '01a29f1c-5418-7c48-a28c-242c43000004', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', '2025-12-22 18:56:04.602+00', '01a29f1c-5418-7c48-a28c-242c43000002'),
	(1, '01a29f1c-5418-7c48-a28c-242c43000004', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', '2025-06-01 00:00:00+00', '2025-12-22 18:56:04.602+00', NULL, '01a29f1c-5418-7c48-a28c-242c43000002'),
	(1, '01a29f1c-5418-7c48-a28c-242c43000005', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', '2025-12-22 18:56:04.602+00', '01a29f1c-5418-7c48-a28c-242c43000002'),
	(1, '01a29f1c-5418-7c48-a28c-242c43000005', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', '2025-06-01 00:00:00+00', '2025-12-22 18:56:04.602+00', NULL, '01a29f1c-5418-7c48-a28c-242c43000002'),
	(1, '01a29f1c-5418-7c48-a28c-242c43000004', 3, 2, '2025-12-22 18:56:04.07+00', '2025-06-01 00:00:00+00', NULL, '2025-12-22 18:56:04.602+00', NULL, '01a29f1c-5418-7c48-a28c-242c43000003'),
	(1, '01a29f1c-5418-7c48-a28c-242c43000007', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', '2025-12-22 18:56:05.821+00', '01a29f1c-5418-7c48-a28c-242c43000003'),
	(1, '01a29f1c-5418-7c48-a28c-242c43000007', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', '2025-12-22 18:56:05.413+00', '2025-12-22 18:56:05.821+00', NULL, '01a29f1c-5418-7c48-a28c-242c43000003'),
	(1, '01a29f1c-5418-7c48-a28c-242c43000007', 1, 3, '2025-12-22 18:56:05.413+00', '2025-12-22 18:56:05.413+00', NULL, '2025-12-22 18:56:05.821+00', NULL, '01a29f1c-5418-7c48-a28c-242c43000002'),
	(1, '01a29f1c-6422-76b3-b97b-1a6cc3000001', 4, 5, '2025-12-22 18:56:07.216+00', '2025-12-22 18:56:07.216+00', NULL, '2025-12-22 18:56:07.702+00', NULL, '01a29f1c-5418-7c48-a28c-242c43000001'),
	(1, '01a29f1c-6422-76b3-b97b-1a6cc3000002', 4, 5, '2025-12-22 18:56:07.216+00', '2025-12-22 18:56:07.216+00', NULL, '2025-12-22 18:56:07.702+00', NULL, '01a29f1c-5418-7c48-a28c-242c43000001');
INSERT INTO public.membership_versions VALUES
	(NULL, '00000000-0000-0000-0000-000000000000', NULL, NULL, '2025-12-22 18:56:01.088947+00', '-infinity', NULL, '2025-12-22 18:56:01.088947+00', NULL, 0, NULL, false, false),
	(1, '00000000-0000-0000-0000-000000000000', NULL, NULL, '2025-12-22 18:56:02.815+00', '-infinity', NULL, '2025-12-22 18:56:02.815+00', '2025-12-22 18:56:03.595+00', 1, NULL, false, false),
	(1, '00000000-0000-0000-0000-000000000000', NULL, NULL, '2025-12-22 18:56:02.815+00', '-infinity', '2025-03-01 00:00:00+00', '2025-12-22 18:56:03.595+00', NULL, 1, NULL, false, false),
	(1, '01a29f1c-5418-7c48-a28c-242c43000001', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, 1, NULL, true, false),
	(1, '01a29f1c-5418-7c48-a28c-242c43000002', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, 1, '01a29f1c-5418-7c48-a28c-242c43000001', true, false),
	(1, '01a29f1c-5418-7c48-a28c-242c43000003', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, 1, '01a29f1c-5418-7c48-a28c-242c43000001', true, false),
	(1, '01a29f1c-5418-7c48-a28c-242c43000006', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, 1, '01a29f1c-5418-7c48-a28c-242c43000003', true, false),
	(1, '01a29f1c-5418-7c48-a28c-242c43000008', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, 1, '01a29f1c-5418-7c48-a28c-242c43000003', true, false),
	(1, '01a29f1c-5418-7c48-a28c-242c43000009', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, 1, '01a29f1c-5418-7c48-a28c-242c43000003', true, false),
	(1, '01a29f1c-5418-7c48-a28c-242c4300000a', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, 1, '01a29f1c-5418-7c48-a28c-242c43000003', true, false),
	(1, '01a29f1c-5418-7c48-a28c-242c43000004', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', '2025-12-22 18:56:04.602+00', 1, '01a29f1c-5418-7c48-a28c-242c43000002', true, false),
	(1, '01a29f1c-5418-7c48-a28c-242c43000004', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', '2025-06-01 00:00:00+00', '2025-12-22 18:56:04.602+00', NULL, 1, '01a29f1c-5418-7c48-a28c-242c43000002', true, false),
	(1, '01a29f1c-5418-7c48-a28c-242c43000005', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', '2025-12-22 18:56:04.602+00', 1, '01a29f1c-5418-7c48-a28c-242c43000002', true, false),
	(1, '01a29f1c-5418-7c48-a28c-242c43000005', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', '2025-06-01 00:00:00+00', '2025-12-22 18:56:04.602+00', NULL, 1, '01a29f1c-5418-7c48-a28c-242c43000002', true, false),
	(1, '01a29f1c-5418-7c48-a28c-242c43000004', 3, 2, '2025-12-22 18:56:04.07+00', '2025-06-01 00:00:00+00', NULL, '2025-12-22 18:56:04.602+00', NULL, 1, '01a29f1c-5418-7c48-a28c-242c43000003', true, false),
	(1, '01a29f1c-5418-7c48-a28c-242c43000007', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', '2025-12-22 18:56:05.821+00', 1, '01a29f1c-5418-7c48-a28c-242c43000003', true, false),
	(1, '01a29f1c-5418-7c48-a28c-242c43000007', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', '2025-12-22 18:56:05.413+00', '2025-12-22 18:56:05.821+00', NULL, 1, '01a29f1c-5418-7c48-a28c-242c43000003', true, false),
	(1, '01a29f1c-5418-7c48-a28c-242c43000007', 1, 3, '2025-12-22 18:56:05.413+00', '2025-12-22 18:56:05.413+00', NULL, '2025-12-22 18:56:05.821+00', NULL, 1, '01a29f1c-5418-7c48-a28c-242c43000002', true, false),
	(1, '01a29f1c-6422-76b3-b97b-1a6cc3000001', 4, 5, '2025-12-22 18:56:07.216+00', '2025-12-22 18:56:07.216+00', NULL, '2025-12-22 18:56:07.702+00', NULL, 1, '01a29f1c-5418-7c48-a28c-242c43000001', true, false),
	(1, '01a29f1c-6422-76b3-b97b-1a6cc3000002', 4, 5, '2025-12-22 18:56:07.216+00', '2025-12-22 18:56:07.216+00', NULL, '2025-12-22 18:56:07.702+00', NULL, 1, '01a29f1c-5418-7c48-a28c-242c43000001', true, false);
INSERT INTO public.overrides OVERRIDING SYSTEM VALUE VALUES
	(1, 1, 3, 'hr:G', 'manager', 'hr:B', 'Z', NULL, NULL),
	(2, 1, 4, 'hr:H', 'row', 'XQJ2TmK5NUCYydmeVfxR9I', 'LL-i3TF5YVtcRP7_k4wfKF', NULL, NULL);
INSERT INTO public.payload_chunks VALUES
	(1, 0, '\x69642c6d616e616765722c7469746c652c6869726520646174652c7465726d696e6174696f6e20646174650a412c2c2c323032302d30312d30362c0a422c412c2c2c0a432c412c2c2c0a442c422c2c2c0a452c422c436c65726b2c2c0a462c432c2c2c0a472c432c2c2c0a482c432c2c2c0a492c432c2c2c0a4a2c432c2c2c0a'),
	(2, 0, '\x69642c6d616e616765722c7469746c652c6869726520646174652c7465726d696e6174696f6e20646174650a412c2c2c323032302d30312d30362c0a422c412c2c2c0a432c412c2c2c0a442c432c2c2c0a462c432c2c2c323037312d30322d32380a472c5a2c2c2c0a482c432c42757965722c2c0a482c422c436c65726b2c2c0a492c492c2c2c0a4a2c432c2c2c0a4b2c422c2c323037312d30312d30312c0a'),
	(3, 0, '\x69642c6d616e616765722c65666665637469766520646174650a582c412c323032352d30312d30310a592c582c323032352d30312d30310a592c412c323032352d30362d30310a592c422c323037312d30362d30310a'),
	(4, 0, '\x69642c6d616e616765722c7469746c652c6869726520646174652c7465726d696e6174696f6e20646174650a412c2c2c323032302d30312d30362c0a');
INSERT INTO public.person_versions VALUES
	(1, '01a29f1c-5418-7c48-a28c-242c43000001', 3, 1, '2025-12-22 18:56:02.841+00', '2020-01-06 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, 'active', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '2020-01-06', NULL),
	(1, '01a29f1c-5418-7c48-a28c-242c43000002', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, 'active', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, '01a29f1c-5418-7c48-a28c-242c43000003', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, 'active', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, '01a29f1c-5418-7c48-a28c-242c43000004', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, 'active', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, '01a29f1c-5418-7c48-a28c-242c43000007', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, 'active', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, '01a29f1c-5418-7c48-a28c-242c43000009', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, 'active', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, '01a29f1c-5418-7c48-a28c-242c4300000a', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', NULL, 'active', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, '01a29f1c-5418-7c48-a28c-242c43000005', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', '2025-12-22 18:56:04.602+00', 'active', NULL, NULL, NULL, NULL, 'Clerk', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, '01a29f1c-5418-7c48-a28c-242c43000005', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', '2025-06-01 00:00:00+00', '2025-12-22 18:56:04.602+00', NULL, 'active', NULL, NULL, NULL, NULL, 'Clerk', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, '01a29f1c-5418-7c48-a28c-242c43000006', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', '2025-12-22 18:56:04.602+00', 'active', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, '01a29f1c-5418-7c48-a28c-242c43000006', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', '2025-06-01 00:00:00+00', '2025-12-22 18:56:04.602+00', NULL, 'active', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, '01a29f1c-5418-7c48-a28c-242c43000005', 3, 2, '2025-12-22 18:56:04.07+00', '2025-06-01 00:00:00+00', NULL, '2025-12-22 18:56:04.602+00', NULL, 'terminated', NULL, NULL, NULL, NULL, 'Clerk', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, '01a29f1c-5418-7c48-a28c-242c43000006', 3, 2, '2025-12-22 18:56:04.07+00', '2025-06-01 00:00:00+00', NULL, '2025-12-22 18:56:04.602+00', NULL, 'active', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '2071-02-28'),
	(1, '01a29f1c-5418-7c48-a28c-242c43000008', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', NULL, '2025-12-22 18:56:03.595+00', '2025-12-22 18:56:06.712+00', 'active', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, '01a29f1c-5418-7c48-a28c-242c43000008', 3, 1, '2025-12-22 18:56:02.841+00', '2025-03-01 00:00:00+00', '2025-12-22 18:56:06.292+00', '2025-12-22 18:56:06.712+00', NULL, 'active', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, '01a29f1c-5418-7c48-a28c-242c43000008', 3, 4, '2025-12-22 18:56:06.292+00', '2025-12-22 18:56:06.292+00', NULL, '2025-12-22 18:56:06.712+00', NULL, 'active', NULL, NULL, NULL, NULL, 'Buyer', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, '01a29f1c-6422-76b3-b97b-1a6cc3000001', 4, 5, '2025-12-22 18:56:07.216+00', '2025-12-22 18:56:07.216+00', NULL, '2025-12-22 18:56:07.702+00', NULL, 'active', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1, '01a29f1c-6422-76b3-b97b-1a6cc3000002', 4, 5, '2025-12-22 18:56:07.216+00', '2025-12-22 18:56:07.216+00', NULL, '2025-12-22 18:56:07.702+00', NULL, 'active', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.run_lines VALUES
	(2, '{"workerIds":["A","B","C","D","F","G","H","H","I","J","K"],"records":[0,0,0,0,0,0,0,1,0,0,0],"lines":[2,3,4,5,6,7,9,8,10,11,12]}'),
	(5, '{"workerIds":["X","Y","Y","Y"],"records":[0,0,1,2],"lines":[2,4,5,3]}');
SELECT pg_catalog.setval('public.accounts_id_seq', 1, true);
SELECT pg_catalog.setval('public.anchors_id_seq', 1, true);
SELECT pg_catalog.setval('public.audit_entries_id_seq', 6, true);
SELECT pg_catalog.setval('public.overrides_id_seq', 2, true);
SELECT pg_catalog.setval('public.payloads_id_seq', 4, true);
SELECT pg_catalog.setval('public.pending_checks_id_seq', 5, true);
SELECT pg_catalog.setval('public.runs_id_seq', 6, true);
SELECT pg_catalog.setval('public.sources_id_seq', 4, true);
SELECT pg_catalog.setval('public.tenants_id_seq', 1, true);
