import { startCluster } from './postgres.js';

/** Starts one cluster for the whole of the project `postgres`. Without PostgreSQL the run fails here. */
export default async function setup(project) {
  const cluster = await startCluster();
  project.provide('postgres', await cluster.newDatabase());
  return () => cluster.remove();
}
