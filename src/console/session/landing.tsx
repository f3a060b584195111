import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect } from "react";
import { homeOf } from "../addresses.js";
import { get, getIn } from "../api/client.js";
import type { List, Me, Overview, Tenant } from "../api/documents.js";
import { Loaded, Loading } from "../ui/states.js";

/** Leads to the tenant's own address. */
export function Landing(): ReactNode {
  const tenant = useQuery({ queryKey: ["landing"], queryFn: chooseTenant });
  useEffect(() => {
    if (tenant.data) location.replace(homeOf(tenant.data));
  }, [tenant.data]);
  return (
    <main className="gate">
      <Loaded from={tenant}>{() => <Loading />}</Loaded>
    </main>
  );
}

/** The installation's admin is shown the default tenant, or if that is empty the oldest other, such as the example. */
async function chooseTenant(): Promise<string> {
  const { role, tenant } = await get<Me>("/me");
  if (role !== "installation" || (await getIn<Overview>(tenant.name, "/overview")).hasData)
    return tenant.name;
  const { items } = await get<List<Tenant>>("/tenants", { limit: 1000 });
  return (items.toSorted((a, b) => a.id - b.id).find(({ id }) => id !== tenant.id) ?? tenant).name;
}
