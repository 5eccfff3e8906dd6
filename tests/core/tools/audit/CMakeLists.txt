mingle_add_tests(audit mingle_audit)
mingle_add_pytest(audit.command audit_test.py)
