-- CreateEnum
CREATE TYPE "Role" AS ENUM ('READ', 'WRITE', 'ADMIN');

-- CreateEnum
CREATE TYPE "PartRole" AS ENUM ('ROWS', 'REJECTED');

-- CreateEnum
CREATE TYPE "JobStatus" AS ENUM ('QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED');

-- CreateTable
CREATE TABLE "Project" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Project_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ApiKey" (
    "id" TEXT NOT NULL,
    "projectId" TEXT NOT NULL,
    "name" TEXT,
    "role" "Role" NOT NULL,
    "operator" BOOLEAN NOT NULL DEFAULT false,
    "secretHash" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "ApiKey_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Upload" (
    "id" TEXT NOT NULL,
    "projectId" TEXT NOT NULL,
    "filesJson" TEXT NOT NULL,
    "signingKey" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Upload_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Dataset" (
    "id" TEXT NOT NULL,
    "projectId" TEXT NOT NULL,
    "name" TEXT,
    "version" INTEGER,
    "rowCount" BIGINT NOT NULL,
    "columnsJson" TEXT NOT NULL,
    "warningsJson" TEXT NOT NULL,
    "readingJson" TEXT,
    "uploadIds" TEXT[],
    "jobId" TEXT NOT NULL,
    "inputIds" TEXT[],
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Dataset_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "DatasetPart" (
    "datasetId" TEXT NOT NULL,
    "role" "PartRole" NOT NULL,
    "position" INTEGER NOT NULL,
    "objectKey" TEXT NOT NULL,
    "rowCount" BIGINT NOT NULL,

    CONSTRAINT "DatasetPart_pkey" PRIMARY KEY ("datasetId","role","position")
);

-- CreateTable
CREATE TABLE "DatasetProfile" (
    "datasetId" TEXT NOT NULL,
    "profileJson" TEXT NOT NULL,

    CONSTRAINT "DatasetProfile_pkey" PRIMARY KEY ("datasetId")
);

-- CreateTable
CREATE TABLE "Model" (
    "id" TEXT NOT NULL,
    "projectId" TEXT NOT NULL,
    "name" TEXT,
    "version" INTEGER,
    "promotion" INTEGER,
    "promoted" BOOLEAN NOT NULL DEFAULT false,
    "reportJson" TEXT NOT NULL,
    "objectKey" TEXT NOT NULL,
    "datasetId" TEXT NOT NULL,
    "jobId" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Model_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "VersionCounter" (
    "projectId" TEXT NOT NULL,
    "resource" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "last" INTEGER NOT NULL,

    CONSTRAINT "VersionCounter_pkey" PRIMARY KEY ("projectId","resource","name")
);

-- CreateTable
CREATE TABLE "Job" (
    "id" TEXT NOT NULL,
    "projectId" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "status" "JobStatus" NOT NULL DEFAULT 'QUEUED',
    "progress" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "specJson" TEXT NOT NULL,
    "inputRefs" TEXT[],
    "inputIds" TEXT[],
    "resultJson" TEXT,
    "resultBytes" INTEGER NOT NULL DEFAULT 0,
    "errorJson" TEXT,
    "datasetId" TEXT,
    "modelId" TEXT,
    "timeLimitSeconds" DOUBLE PRECISION NOT NULL,
    "reuse" BOOLEAN NOT NULL DEFAULT true,
    "reusedJobId" TEXT,
    "fingerprint" TEXT,
    "attempt" INTEGER NOT NULL DEFAULT 0,
    "failures" INTEGER NOT NULL DEFAULT 0,
    "dueAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "startedAt" TIMESTAMPTZ(3),
    "endedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Job_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "IdempotencyKey" (
    "projectId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "resourceId" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "IdempotencyKey_pkey" PRIMARY KEY ("projectId","key")
);

-- CreateIndex
CREATE UNIQUE INDEX "Project_name_key" ON "Project"("name");

-- CreateIndex
CREATE UNIQUE INDEX "ApiKey_secretHash_key" ON "ApiKey"("secretHash");

-- CreateIndex
CREATE INDEX "ApiKey_projectId_id_idx" ON "ApiKey"("projectId", "id");

-- CreateIndex
CREATE INDEX "Upload_projectId_id_idx" ON "Upload"("projectId", "id");

-- CreateIndex
CREATE INDEX "Dataset_projectId_id_idx" ON "Dataset"("projectId", "id");

-- CreateIndex
CREATE INDEX "Dataset_inputIds_idx" ON "Dataset" USING GIN ("inputIds");

-- CreateIndex
CREATE INDEX "Dataset_uploadIds_idx" ON "Dataset" USING GIN ("uploadIds");

-- CreateIndex
CREATE UNIQUE INDEX "Dataset_projectId_name_version_key" ON "Dataset"("projectId", "name", "version");

-- CreateIndex
CREATE INDEX "DatasetPart_objectKey_idx" ON "DatasetPart"("objectKey");

-- CreateIndex
CREATE INDEX "Model_projectId_id_idx" ON "Model"("projectId", "id");

-- CreateIndex
CREATE INDEX "Model_datasetId_idx" ON "Model"("datasetId");

-- CreateIndex
CREATE INDEX "Model_objectKey_idx" ON "Model"("objectKey");

-- CreateIndex
CREATE UNIQUE INDEX "Model_projectId_name_version_key" ON "Model"("projectId", "name", "version");

-- CreateIndex
CREATE INDEX "Job_projectId_id_idx" ON "Job"("projectId", "id");

-- CreateIndex
CREATE INDEX "Job_status_dueAt_idx" ON "Job"("status", "dueAt");

-- CreateIndex
CREATE INDEX "Job_projectId_fingerprint_idx" ON "Job"("projectId", "fingerprint");

-- CreateIndex
CREATE INDEX "IdempotencyKey_createdAt_idx" ON "IdempotencyKey"("createdAt");

-- AddForeignKey
ALTER TABLE "ApiKey" ADD CONSTRAINT "ApiKey_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Upload" ADD CONSTRAINT "Upload_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Dataset" ADD CONSTRAINT "Dataset_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DatasetPart" ADD CONSTRAINT "DatasetPart_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DatasetProfile" ADD CONSTRAINT "DatasetProfile_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Model" ADD CONSTRAINT "Model_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "VersionCounter" ADD CONSTRAINT "VersionCounter_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Job" ADD CONSTRAINT "Job_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "IdempotencyKey" ADD CONSTRAINT "IdempotencyKey_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Wakes waiting requests and subscriptions.
CREATE FUNCTION notify_job_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_notify('job_changed', NEW."id");
  RETURN NULL;
END
$$;

CREATE TRIGGER job_changed AFTER UPDATE ON "Job" FOR EACH ROW
  WHEN (OLD."status" <> NEW."status" OR OLD."progress" <> NEW."progress")
  EXECUTE FUNCTION notify_job_changed();
