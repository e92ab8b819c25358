CREATE TABLE "Manifest" (
    "id" TEXT NOT NULL,
    "projectId" TEXT NOT NULL,
    "changedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "mergeAt" TIMESTAMPTZ(3),
    "claimedUntil" TIMESTAMPTZ(3),

    CONSTRAINT "Manifest_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "ManifestFile" (
    "manifestId" TEXT NOT NULL,
    "firstRow" BIGINT NOT NULL,
    "position" INTEGER NOT NULL,
    "rowCount" BIGINT NOT NULL,
    "objectKey" TEXT NOT NULL,
    "fileOffset" BIGINT,
    "fieldsJson" TEXT,

    CONSTRAINT "ManifestFile_pkey" PRIMARY KEY ("manifestId","firstRow","position")
);

CREATE TABLE "DataFile" (
    "objectKey" TEXT NOT NULL,
    "projectId" TEXT NOT NULL,
    "bytes" BIGINT,
    "statsJson" TEXT,
    "keepUntil" TIMESTAMPTZ(3),

    CONSTRAINT "DataFile_pkey" PRIMARY KEY ("objectKey")
);

CREATE TABLE "Ingest" (
    "historyId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "projectId" TEXT NOT NULL,
    "uploadIds" TEXT[],
    "ingestJson" TEXT NOT NULL,
    "filesJson" TEXT NOT NULL,

    CONSTRAINT "Ingest_pkey" PRIMARY KEY ("historyId","position")
);

ALTER TABLE "Dataset"
    ADD COLUMN "manifestId" TEXT,
    ADD COLUMN "rejectedManifestId" TEXT,
    ADD COLUMN "rejectedRowCount" BIGINT NOT NULL DEFAULT 0,
    ADD COLUMN "historyId" TEXT,
    ADD COLUMN "ingestCount" INTEGER NOT NULL DEFAULT 0,
    ADD COLUMN "partsJson" TEXT,
    ADD COLUMN "isProfileDeferred" BOOLEAN NOT NULL DEFAULT false,
    ADD COLUMN "profileAt" TIMESTAMPTZ(3);

INSERT INTO "DataFile" ("objectKey", "projectId")
SELECT DISTINCT p."objectKey", d."projectId" FROM "DatasetPart" p JOIN "Dataset" d ON d."id" = p."datasetId";

-- Each list of parts becomes a manifest. A version whose parts begin a longer version of its name shares that one's.
CREATE TEMPORARY TABLE lists AS
SELECT d."id", d."projectId", coalesce(d."name", d."id") AS name, p."role",
    array_agg(p."objectKey" ORDER BY p."position") AS keys, sum(p."rowCount") AS rows
FROM "Dataset" d JOIN "DatasetPart" p ON p."datasetId" = d."id" GROUP BY d."id", p."role";

CREATE TEMPORARY TABLE owners AS
WITH longest AS (
    SELECT DISTINCT ON ("projectId", name, "role", keys[1]) * FROM lists
    ORDER BY "projectId", name, "role", keys[1], cardinality(keys) DESC, "id" DESC
), matched AS (
    SELECT l.*, CASE WHEN l.rows > 0 AND l.keys = o.keys[1:cardinality(l.keys)] THEN o."id" ELSE l."id" END AS owner
    FROM lists l JOIN longest o
        ON (o."projectId", o.name, o."role", o.keys[1]) = (l."projectId", l.name, l."role", l.keys[1])
)
SELECT "id", "projectId", "role", rows, owner, cardinality(keys) AS parts,
    'man_' || md5(owner || "role"::text) AS "manifestId"
FROM matched;

INSERT INTO "Manifest" ("id", "projectId", "mergeAt")
SELECT "manifestId", "projectId", CASE WHEN parts > 1 THEN now() END FROM owners WHERE "id" = owner;

-- A part with no rows is kept only as a table's one part.
INSERT INTO "ManifestFile" ("manifestId", "firstRow", "position", "rowCount", "objectKey")
SELECT o."manifestId",
    sum(p."rowCount") OVER (PARTITION BY o."manifestId" ORDER BY p."position") - p."rowCount",
    0, p."rowCount", p."objectKey"
FROM owners o JOIN "DatasetPart" p ON (p."datasetId", p."role") = (o."id", o."role")
WHERE o."id" = o.owner AND (p."rowCount" > 0 OR (o.rows = 0 AND p."position" = 0));

UPDATE "Dataset" d SET "manifestId" = o."manifestId" FROM owners o WHERE o."id" = d."id" AND o."role" = 'ROWS';

UPDATE "Dataset" d SET "rejectedManifestId" = o."manifestId", "rejectedRowCount" = o.rows
FROM owners o WHERE o."id" = d."id" AND o."role" = 'REJECTED';

UPDATE "Dataset" d SET "partsJson" = (
    SELECT json_agg(json_build_array(split_part(p."objectKey", '/', 4), p."rowCount") ORDER BY p."position")::text
    FROM "DatasetPart" p WHERE p."datasetId" = d."id" AND p."role" = 'ROWS')
WHERE d."readingJson" IS NOT NULL;

DROP TABLE lists, owners, "DatasetPart";
DROP TYPE "PartRole";

ALTER TABLE "Dataset" ALTER COLUMN "manifestId" SET NOT NULL;

CREATE INDEX "Manifest_mergeAt_idx" ON "Manifest"("mergeAt");
CREATE INDEX "ManifestFile_objectKey_idx" ON "ManifestFile"("objectKey");
CREATE INDEX "DataFile_keepUntil_idx" ON "DataFile"("keepUntil");
CREATE INDEX "Ingest_uploadIds_idx" ON "Ingest" USING GIN ("uploadIds");
CREATE INDEX "Dataset_manifestId_rowCount_idx" ON "Dataset"("manifestId", "rowCount");
CREATE INDEX "Dataset_rejectedManifestId_idx" ON "Dataset"("rejectedManifestId");
CREATE INDEX "Dataset_historyId_ingestCount_idx" ON "Dataset"("historyId", "ingestCount");
CREATE INDEX "Dataset_profileAt_idx" ON "Dataset"("profileAt");

ALTER TABLE "Manifest" ADD CONSTRAINT "Manifest_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "DataFile" ADD CONSTRAINT "DataFile_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "Ingest" ADD CONSTRAINT "Ingest_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "ManifestFile" ADD CONSTRAINT "ManifestFile_manifestId_fkey" FOREIGN KEY ("manifestId") REFERENCES "Manifest"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "ManifestFile" ADD CONSTRAINT "ManifestFile_objectKey_fkey" FOREIGN KEY ("objectKey") REFERENCES "DataFile"("objectKey") ON DELETE NO ACTION ON UPDATE CASCADE;
ALTER TABLE "Dataset" ADD CONSTRAINT "Dataset_manifestId_fkey" FOREIGN KEY ("manifestId") REFERENCES "Manifest"("id") ON DELETE NO ACTION ON UPDATE CASCADE;
ALTER TABLE "Dataset" ADD CONSTRAINT "Dataset_rejectedManifestId_fkey" FOREIGN KEY ("rejectedManifestId") REFERENCES "Manifest"("id") ON DELETE NO ACTION ON UPDATE CASCADE;
