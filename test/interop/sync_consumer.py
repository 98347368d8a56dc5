"""Keeps a python-ldap replica in a JSON file. Usage: sync_consumer.py URL BASE FILE MODE"""
import json
import os
import sys

import ldap
from ldap.ldapobject import SimpleLDAPObject
from ldap.syncrepl import SyncreplConsumer

url, base, path, mode = sys.argv[1:]
state = json.load(open(path)) if os.path.exists(path) else {"cookie": None, "dns": {}}


class Consumer(SimpleLDAPObject, SyncreplConsumer):
    present = set()

    def syncrepl_get_cookie(self):
        return state["cookie"]

    def syncrepl_set_cookie(self, cookie):
        state["cookie"] = cookie

    def syncrepl_entry(self, dn, attributes, uuid):
        state["dns"][uuid] = dn
        print("entry", dn, flush=True)

    def syncrepl_delete(self, uuids):
        for uuid in uuids:
            print("delete", state["dns"].pop(uuid, None), flush=True)

    def syncrepl_present(self, uuids, refreshDeletes=False):
        if uuids is None:
            if not refreshDeletes:
                self.syncrepl_delete(set(state["dns"]) - self.present)
        elif refreshDeletes:
            self.syncrepl_delete(uuids)
        else:
            self.present.update(uuids)

    def syncrepl_refreshdone(self):
        print("refreshed", flush=True)


consumer = Consumer(url)
search = consumer.syncrepl_search(base, ldap.SCOPE_ONELEVEL, mode=mode)
try:
    while consumer.syncrepl_poll(msgid=search):
        pass
except ldap.SERVER_DOWN:
    print("cut", flush=True)
json.dump(state, open(path, "w"))
