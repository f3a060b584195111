-- The rows of a database whose last migration is 0023, as that release wrote them.
-- upgrade.test.ts says what was done to it.
INSERT INTO public.accounts OVERRIDING SYSTEM VALUE VALUES
	('0', NULL, 'SA_ROOT', NULL, '0', '00000000-0000-0000-0000-000000000000', '-infinity'),
	('1', '1', 'default', '0', '1', '01a2a9d0-3809-7c73-bcbf-d3fbd8000001', '-infinity');
INSERT INTO public.anchors OVERRIDING SYSTEM VALUE VALUES
	('0', NULL, 'SA_ROOT', NULL),
	('1', '1', 'default', '0');
INSERT INTO public.approvals OVERRIDING SYSTEM VALUE VALUES
	('1', '1', '4', '01a2a9d0-3809-7c73-bcbf-d3fbd8000003', 'A discount', NULL, 'PENDING_APPROVAL', '2026-12-24 20:48:47.644+00', NULL, NULL, NULL, NULL, '01a2a9d0-3809-7c73-bcbf-d3fbd8000002', 'f');
INSERT INTO public.audit_entries OVERRIDING SYSTEM VALUE VALUES
	('1', '1', '1', '2026-12-24 20:48:45.125509+00', 'operator', 'sync', NULL, '{"run": "r_1", "source": "hr", "status": "published"}'),
	('2', '1', '2', '2026-12-24 20:48:46.081645+00', 'operator', 'source', 'Configured from a source file', '{"url": "http://127.0.0.1:9/scim", "kind": "scim", "source": "idp"}'),
	('3', '1', '3', '2026-12-24 20:48:46.904048+00', 'operator', 'set_role_rule', 'Audit', '{"rule": 11, "steps": ["Switch the rule for a sales rep under a manager on, with approval."], "requires_approval": true}'),
	('4', '1', '4', '2026-12-24 20:48:47.664505+00', 'operator', 'submit_approval', 'Asked', '{"steps": ["Ask Mateo Duarte (B) to approve \"A discount\" for Lena Kapoor (C)."], "action": "A discount", "status": "PENDING_APPROVAL", "worker": "C", "approvalId": "a_1"}');
INSERT INTO public.claims OVERRIDING SYSTEM VALUE VALUES
	('1', 'A', 'VZVUoyNSUvIe1C_-yiP2QB', 'f', NULL, NULL, '{"statements":[{"from":1704067200000,"on":"2024-01-01","run":1,"rows":[{"id":"A","name":"Hana Novak","email":"hana@example.com","title":"OWNER","hireDate":"2020-01-06","role":"OWNER"}]}],"promised":false,"changedFrom":1704067200000}', '2024-01-01 00:00:00+00'),
	('1', 'B', 'ZaszL4U_NPNiFW9jVcdOyt', 'f', NULL, NULL, '{"statements":[{"from":1704067200000,"on":"2024-01-01","run":1,"rows":[{"id":"B","name":"Mateo Duarte","email":"mateo@example.com","manager":"A","title":"MANAGER","hireDate":"2020-01-06","role":"MANAGER"}]}],"promised":false,"changedFrom":1704067200000}', '2024-01-01 00:00:00+00'),
	('1', 'C', '6dEpliR8qG1PZRGqtZ1BpL', 'f', NULL, NULL, '{"statements":[{"from":1704067200000,"on":"2024-01-01","run":1,"rows":[{"id":"C","name":"Lena Kapoor","email":"lena@example.com","manager":"B","title":"SALES_REP","hireDate":"2021-02-01","role":"SALES_REP","dottedLineManager":"A"}]}],"promised":false,"changedFrom":1704067200000}', '2024-01-01 00:00:00+00'),
	('1', 'D', 'FgsBpwkETTVs8hbBsIIQFk', 'f', NULL, NULL, '{"statements":[{"from":1704067200000,"on":"2024-01-01","run":1,"rows":[{"id":"D","name":"Zelpha Quixote","email":"zelpha@example.com","manager":"B","title":"SALES_REP","hireDate":"2021-02-01","terminationDate":"2024-05-31","role":"SALES_REP"}]}],"promised":false,"changedFrom":1704067200000}', '2024-01-01 00:00:00+00');
INSERT INTO public.count_history OVERRIDING SYSTEM VALUE VALUES
	('1', '2026-12-24 20:48:45.128533+00', '3', '0', '0');
INSERT INTO public.event_batches OVERRIDING SYSTEM VALUE VALUES
	('1', '1', '3', 'person.updated', '1', '2026-12-24 20:48:45.04+00', '-infinity', '2026-12-24 20:48:45.04+00', '{01a2a9d0-3809-7c73-bcbf-d3fbd8000001,01a2a9d0-3809-7c73-bcbf-d3fbd8000002,01a2a9d0-3809-7c73-bcbf-d3fbd8000003}', '{1}', NULL),
	('1', '4', '4', 'role_rules.changed', '3', '2026-12-24 20:48:46.871+00', '2026-12-24 20:48:45.04+00', '2026-12-24 20:48:46.871+00', NULL, NULL, '{"isGlobal":false}'),
	('1', '5', '5', 'approval.changed', '4', '2026-12-24 20:48:47.644+00', '2026-12-24 20:48:46.871+00', '2026-12-24 20:48:47.644+00', NULL, NULL, '{"approvalId":"a_1","status":"PENDING_APPROVAL","requester":{"personId":"01a2a9d0-3809-7c73-bcbf-d3fbd8000003","workerId":"C"},"approver":{"personId":"01a2a9d0-3809-7c73-bcbf-d3fbd8000002","workerId":"B"}}');
INSERT INTO public.installation OVERRIDING SYSTEM VALUE VALUES
	('805bd120-c819-4c58-a63e-1f5a0d11e585', NULL, NULL);
INSERT INTO public.link_holds OVERRIDING SYSTEM VALUE VALUES
	('1', '[]');
INSERT INTO public.manages_versions OVERRIDING SYSTEM VALUE VALUES
	('1', '01a2a9d0-3809-7c73-bcbf-d3fbd8000002', '3', '1', '2026-12-24 20:48:44.645+00', '2024-01-01 00:00:00+00', NULL, '2026-12-24 20:48:45.04+00', NULL, '01a2a9d0-3809-7c73-bcbf-d3fbd8000001'),
	('1', '01a2a9d0-3809-7c73-bcbf-d3fbd8000003', '3', '1', '2026-12-24 20:48:44.645+00', '2024-01-01 00:00:00+00', NULL, '2026-12-24 20:48:45.04+00', NULL, '01a2a9d0-3809-7c73-bcbf-d3fbd8000002'),
	('1', '01a2a9d0-3809-7c73-bcbf-d3fbd8000004', '3', '1', '2026-12-24 20:48:44.645+00', '2024-01-01 00:00:00+00', '2024-06-01 00:00:00+00', '2026-12-24 20:48:45.04+00', NULL, '01a2a9d0-3809-7c73-bcbf-d3fbd8000002');
INSERT INTO public.membership_versions OVERRIDING SYSTEM VALUE VALUES
	(NULL, '00000000-0000-0000-0000-000000000000', NULL, NULL, '2026-12-24 20:48:42.635225+00', '-infinity', NULL, '2026-12-24 20:48:42.635225+00', NULL, '0', NULL, 'f', 'f'),
	('1', '00000000-0000-0000-0000-000000000000', NULL, NULL, '2026-12-24 20:48:44.392+00', '-infinity', NULL, '2026-12-24 20:48:44.392+00', '2026-12-24 20:48:45.04+00', '1', NULL, 'f', 'f'),
	('1', '01a2a9d0-3809-7c73-bcbf-d3fbd8000001', '3', '1', '2026-12-24 20:48:44.645+00', '2024-01-01 00:00:00+00', NULL, '2026-12-24 20:48:45.04+00', NULL, '1', NULL, 't', 'f'),
	('1', '01a2a9d0-3809-7c73-bcbf-d3fbd8000002', '3', '1', '2026-12-24 20:48:44.645+00', '2024-01-01 00:00:00+00', NULL, '2026-12-24 20:48:45.04+00', NULL, '1', '01a2a9d0-3809-7c73-bcbf-d3fbd8000001', 't', 'f'),
	('1', '01a2a9d0-3809-7c73-bcbf-d3fbd8000003', '3', '1', '2026-12-24 20:48:44.645+00', '2024-01-01 00:00:00+00', NULL, '2026-12-24 20:48:45.04+00', NULL, '1', '01a2a9d0-3809-7c73-bcbf-d3fbd8000002', 't', 'f'),
	('1', '01a2a9d0-3809-7c73-bcbf-d3fbd8000004', '3', '1', '2026-12-24 20:48:44.645+00', '2024-01-01 00:00:00+00', '2024-06-01 00:00:00+00', '2026-12-24 20:48:45.04+00', NULL, '1', '01a2a9d0-3809-7c73-bcbf-d3fbd8000002', 't', 'f'),
	('1', '00000000-0000-0000-0000-000000000000', NULL, NULL, '2026-12-24 20:48:44.392+00', '-infinity', '2024-01-01 00:00:00+00', '2026-12-24 20:48:45.04+00', NULL, '1', NULL, 'f', 'f');
INSERT INTO public.payload_chunks OVERRIDING SYSTEM VALUE VALUES
	('1', '0', '\x69642c6e616d652c656d61696c2c6d616e616765722c726f6c652c646f74746564206c696e65206d616e616765722c6869726520646174652c7465726d696e6174696f6e20646174650a412c48616e61204e6f76616b2c68616e61406578616d706c652e636f6d2c2c4f574e45522c2c323032302d30312d30362c0a422c4d6174656f204475617274652c6d6174656f406578616d706c652e636f6d2c412c4d414e414745522c2c323032302d30312d30362c0a432c4c656e61204b61706f6f722c6c656e61406578616d706c652e636f6d2c422c53414c45535f5245502c412c323032312d30322d30312c0a442c5a656c70686120517569786f74652c7a656c706861406578616d706c652e636f6d2c422c53414c45535f5245502c2c323032312d30322d30312c323032342d30352d33310a');
INSERT INTO public.payloads OVERRIDING SYSTEM VALUE VALUES
	('1', '1', 'staff.csv', '308', '20ad98977adea1b199e136bbedebbcc8069e37b2ec4ddb33222de9f3a4f5f9c1', '2026-12-24 20:48:44.645+00');
INSERT INTO public.person_versions OVERRIDING SYSTEM VALUE VALUES
	('1', '01a2a9d0-3809-7c73-bcbf-d3fbd8000001', '3', '1', '2026-12-24 20:48:44.645+00', '2020-01-06 00:00:00+00', NULL, '2026-12-24 20:48:45.04+00', NULL, 'active', 'Hana Novak', NULL, NULL, 'hana@example.com', 'OWNER', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'OWNER', '2020-01-06', NULL),
	('1', '01a2a9d0-3809-7c73-bcbf-d3fbd8000002', '3', '1', '2026-12-24 20:48:44.645+00', '2020-01-06 00:00:00+00', NULL, '2026-12-24 20:48:45.04+00', NULL, 'active', 'Mateo Duarte', NULL, NULL, 'mateo@example.com', 'MANAGER', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'MANAGER', '2020-01-06', NULL),
	('1', '01a2a9d0-3809-7c73-bcbf-d3fbd8000003', '3', '1', '2026-12-24 20:48:44.645+00', '2021-02-01 00:00:00+00', NULL, '2026-12-24 20:48:45.04+00', NULL, 'active', 'Lena Kapoor', NULL, NULL, 'lena@example.com', 'SALES_REP', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'SALES_REP', '2021-02-01', NULL),
	('1', '01a2a9d0-3809-7c73-bcbf-d3fbd8000004', '3', '1', '2026-12-24 20:48:44.645+00', '2021-02-01 00:00:00+00', '2024-06-01 00:00:00+00', '2026-12-24 20:48:45.04+00', NULL, 'active', 'Zelpha Quixote', NULL, NULL, 'zelpha@example.com', 'SALES_REP', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'SALES_REP', '2021-02-01', '2024-05-31'),
	('1', '01a2a9d0-3809-7c73-bcbf-d3fbd8000004', '3', '1', '2026-12-24 20:48:44.645+00', '2024-06-01 00:00:00+00', NULL, '2026-12-24 20:48:45.04+00', NULL, 'terminated', 'Zelpha Quixote', NULL, NULL, 'zelpha@example.com', 'SALES_REP', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'SALES_REP', '2021-02-01', '2024-05-31');
INSERT INTO public.persons OVERRIDING SYSTEM VALUE VALUES
	('00000000-0000-0000-0000-000000000000', NULL, NULL, 'system'),
	('ea0fbb05-2747-4015-816f-4f3b873cea3f', '1', '2', 'unmapped-manager'),
	('01a2a9d0-3809-7c73-bcbf-d3fbd8000001', '1', '3', 'A'),
	('01a2a9d0-3809-7c73-bcbf-d3fbd8000002', '1', '3', 'B'),
	('01a2a9d0-3809-7c73-bcbf-d3fbd8000003', '1', '3', 'C'),
	('01a2a9d0-3809-7c73-bcbf-d3fbd8000004', '1', '3', 'D');
DELETE FROM public.role_settings;
INSERT INTO public.role_settings OVERRIDING SYSTEM VALUE VALUES
	('1', '1', '3', '2026-12-24 20:48:46.871+00', '{"rules": {"11": {"isEnabled": true, "requiresApproval": true}}}');
INSERT INTO public.run_lines OVERRIDING SYSTEM VALUE VALUES
	('1', '{"workerIds":["A","B","C","D"],"records":[0,0,0,0],"lines":[2,3,4,5]}');
INSERT INTO public.runs OVERRIDING SYSTEM VALUE VALUES
	('1', '1', '3', 'full', 'published', 'f', '1', '{"columns": {"role": "role"}}', NULL, 'operator', '2026-12-24 20:48:44.645+00', '2024-01-01 00:00:00+00', '2026-12-24 20:48:44.649836+00', '2026-12-24 20:48:45.123709+00', '{"rows": 4, "layout": {"notes": [], "format": "CSV, UTF-8, commas", "columns": {"id": "id", "name": "name", "role": "role", "email": "email", "title": "role", "manager": "manager", "hireDate": "hire date", "terminationDate": "termination date", "dottedLineManager": "dotted line manager"}, "managerBy": "id", "referenceField": "id"}, "policy": {"root": null, "noManager": [], "extraRoots": "hold", "unresolved": "hold", "referenceField": "id"}, "basedOn": null, "outdated": false, "timeZone": "UTC", "policyFrom": 1704067200000}', '{"status":"published","runId":"r_1","rows":4,"counts":{"published":3,"held":0,"waiting":0,"added":3,"changed":0,"removed":0,"upcoming":0,"scheduled":0},"findings":[],"notes":[],"layout":{"notes":[],"format":"CSV, UTF-8, commas","columns":{"id":"id","name":"name","role":"role","email":"email","title":"role","manager":"manager","hireDate":"hire date","terminationDate":"termination date","dottedLineManager":"dotted line manager"},"managerBy":"id","referenceField":"id"}}', NULL, '2026-12-24 20:48:45.04+00', 'file', 'f', NULL, NULL, NULL, '{"notes": [], "counts": {"held": 0, "added": 3, "changed": 0, "removed": 0, "waiting": 0, "upcoming": 0, "published": 3, "scheduled": 0}, "errors": 0, "layout": {"notes": [], "format": "CSV, UTF-8, commas", "columns": {"id": "id", "name": "name", "role": "role", "email": "email", "title": "role", "manager": "manager", "hireDate": "hire date", "terminationDate": "termination date", "dottedLineManager": "dotted line manager"}, "managerBy": "id", "referenceField": "id"}, "hasSpike": false, "warnings": 0}', '2026-12-24 20:48:44.985469+00', NULL, 'f', NULL, NULL),
	('2', '1', '1', 'decision', 'published', 'f', NULL, '{"config": {"url": "http://127.0.0.1:9/scim", "kind": "scim", "token": {"data": "SPhL6tQsO5KSLL/aK834nOYQVyhTnphfIjz+Tg/k6Yucqh4=", "keyId": "b3340abd"}}, "reason": "Configured from a source file", "source": "idp"}', NULL, 'operator', '2026-12-24 20:48:45.688+00', NULL, '2026-12-24 20:48:45.68882+00', '2026-12-24 20:48:46.082418+00', NULL, '{"status":"published","counts":{"published":3,"held":0,"waiting":0,"added":0,"changed":0,"removed":0,"upcoming":0,"scheduled":0},"findings":[],"notes":["The source \"idp\" is added, in the mode live."]}', NULL, NULL, 'file', 'f', NULL, NULL, NULL, '{"notes": ["The source \"idp\" is added, in the mode live."], "counts": {"held": 0, "added": 0, "changed": 0, "removed": 0, "waiting": 0, "upcoming": 0, "published": 3, "scheduled": 0}, "errors": 0, "hasSpike": false, "warnings": 0}', NULL, NULL, 'f', NULL, NULL),
	('3', '1', '1', 'decision', 'published', 'f', NULL, '{"reason": "Audit", "operation": {"kind": "set_role_rule", "rule": 11, "requires_approval": true}}', NULL, 'operator', '2026-12-24 20:48:46.486+00', NULL, '2026-12-24 20:48:46.486637+00', '2026-12-24 20:48:46.904914+00', NULL, '{"status":"published","runId":"r_3","steps":["Switch the rule for a sales rep under a manager on, with approval."],"counts":{"published":3,"held":0,"waiting":0,"added":0,"changed":0,"removed":0,"upcoming":0,"scheduled":0},"findings":[],"effect":{"closed":[],"opened":[]},"notes":[]}', NULL, '2026-12-24 20:48:46.871+00', 'file', 'f', NULL, NULL, NULL, '{"notes": [], "steps": ["Switch the rule for a sales rep under a manager on, with approval."], "counts": {"held": 0, "added": 0, "changed": 0, "removed": 0, "waiting": 0, "upcoming": 0, "published": 3, "scheduled": 0}, "effect": {"closed": 0, "opened": 0}, "errors": 0, "hasSpike": false, "warnings": 0}', NULL, NULL, 'f', NULL, NULL),
	('4', '1', '1', 'decision', 'published', 'f', NULL, '{"reason": "Asked", "operation": {"kind": "submit_approval", "action": "A discount", "worker": "C"}}', NULL, 'operator', '2026-12-24 20:48:47.333+00', NULL, '2026-12-24 20:48:47.333769+00', '2026-12-24 20:48:47.665107+00', NULL, '{"status":"published","runId":"r_4","steps":["Ask Mateo Duarte (B) to approve \"A discount\" for Lena Kapoor (C)."],"result":{"approvalId":"a_1","status":"PENDING_APPROVAL"},"counts":{"published":3,"held":0,"waiting":0,"added":0,"changed":0,"removed":0,"upcoming":0,"scheduled":0},"findings":[],"effect":{"closed":[],"opened":[]},"notes":[]}', NULL, NULL, 'file', 'f', NULL, NULL, NULL, '{"notes": [], "steps": ["Ask Mateo Duarte (B) to approve \"A discount\" for Lena Kapoor (C)."], "counts": {"held": 0, "added": 0, "changed": 0, "removed": 0, "waiting": 0, "upcoming": 0, "published": 3, "scheduled": 0}, "effect": {"closed": 0, "opened": 0}, "errors": 0, "result": {"status": "PENDING_APPROVAL", "approvalId": "a_1"}, "hasSpike": false, "warnings": 0}', NULL, NULL, 'f', NULL, NULL);
INSERT INTO public.sources OVERRIDING SYSTEM VALUE VALUES
	('1', '1', 'manual', NULL, NULL, '[]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'f', NULL),
	('2', '1', 'system', NULL, NULL, '[]', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'f', NULL),
	('3', '1', 'hr', '{"notes": [], "format": "CSV, UTF-8, commas", "columns": {"id": "id", "name": "name", "role": "role", "email": "email", "title": "role", "manager": "manager", "hireDate": "hire date", "terminationDate": "termination date", "dottedLineManager": "dotted line manager"}, "managerBy": "id", "referenceField": "id"}', '1', '[{"from": -8640000000000000, "value": {"root": null, "noManager": [], "extraRoots": "hold", "unresolved": "hold", "referenceField": "id"}}]', 'hris', NULL, NULL, NULL, NULL, NULL, NULL, 'f', NULL),
	('4', '1', 'idp', NULL, NULL, '[]', NULL, NULL, '{"url": "http://127.0.0.1:9/scim", "kind": "scim", "token": {"data": "SPhL6tQsO5KSLL/aK834nOYQVyhTnphfIjz+Tg/k6Yucqh4=", "keyId": "b3340abd"}}', NULL, NULL, NULL, NULL, 'f', NULL);
INSERT INTO public.superseded_settings OVERRIDING SYSTEM VALUE VALUES
	('1', '2026-12-24 20:48:46.071+00', 'UTC', '[{"from": -8640000000000000, "value": {"precedence": {}}}]', '[["hr", {"role": "hris", "idSpace": null}]]');
INSERT INTO public.tenants OVERRIDING SYSTEM VALUE VALUES
	('1', 'default', 'UTC', '7', '{"held": 0, "waiting": 0, "upcoming": 0, "published": 3, "scheduled": 0, "withAccess": [["hr", 3]]}', '[]', '{}', '2026-12-24 20:48:46.871+00', NULL, 'f', NULL, '5', '2026-12-24 20:48:46.871+00', '-infinity');
SELECT pg_catalog.setval('public.accounts_id_seq', 1, true);
SELECT pg_catalog.setval('public.anchors_id_seq', 1, true);
SELECT pg_catalog.setval('public.approvals_id_seq', 1, true);
SELECT pg_catalog.setval('public.audit_entries_id_seq', 4, true);
SELECT pg_catalog.setval('public.payloads_id_seq', 1, true);
SELECT pg_catalog.setval('public.pending_checks_id_seq', 3, true);
SELECT pg_catalog.setval('public.role_settings_id_seq', 1, true);
SELECT pg_catalog.setval('public.runs_id_seq', 4, true);
SELECT pg_catalog.setval('public.sources_id_seq', 4, true);
SELECT pg_catalog.setval('public.tenants_id_seq', 1, true);
