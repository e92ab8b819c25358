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
    "workflowId" TEXT,
    "backlog" INTEGER NOT NULL DEFAULT 0,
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

-- CreateTable
CREATE TABLE "Workflow" (
    "id" TEXT NOT NULL,
    "projectId" TEXT NOT NULL,
    "scheduleId" TEXT,
    "trigger" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "specsJson" TEXT NOT NULL,
    "jobsJson" TEXT NOT NULL,
    "revision" INTEGER NOT NULL DEFAULT 0,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "endedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Workflow_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Schedule" (
    "id" TEXT NOT NULL,
    "projectId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "cron" TEXT,
    "timezone" TEXT NOT NULL,
    "onNewVersionOf" TEXT,
    "specsJson" TEXT NOT NULL,
    "paused" BOOLEAN NOT NULL,
    "nextRunAt" TIMESTAMPTZ(3),
    "seenVersion" INTEGER NOT NULL DEFAULT 0,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Schedule_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Webhook" (
    "id" TEXT NOT NULL,
    "projectId" TEXT NOT NULL,
    "url" TEXT NOT NULL,
    "secret" TEXT NOT NULL,
    "lastError" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Webhook_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "WebhookMessage" (
    "webhookId" TEXT NOT NULL,
    "jobId" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "tries" INTEGER NOT NULL DEFAULT 0,
    "dueAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "WebhookMessage_pkey" PRIMARY KEY ("webhookId","jobId")
);

-- CreateTable
CREATE TABLE "JobTotal" (
    "kind" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "code" TEXT NOT NULL,
    "count" BIGINT NOT NULL,
    "seconds" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "JobTotal_pkey" PRIMARY KEY ("kind","status","code")
);

-- CreateTable
CREATE TABLE "RequestCount" (
    "keyId" TEXT NOT NULL,
    "minute" BIGINT NOT NULL,
    "count" INTEGER NOT NULL,

    CONSTRAINT "RequestCount_pkey" PRIMARY KEY ("keyId")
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
CREATE INDEX "Job_workflowId_idx" ON "Job"("workflowId");

-- CreateIndex
CREATE INDEX "IdempotencyKey_createdAt_idx" ON "IdempotencyKey"("createdAt");

-- CreateIndex
CREATE INDEX "Workflow_projectId_id_idx" ON "Workflow"("projectId", "id");

-- CreateIndex
CREATE INDEX "Workflow_scheduleId_id_idx" ON "Workflow"("scheduleId", "id");

-- CreateIndex
CREATE INDEX "Workflow_status_idx" ON "Workflow"("status");

-- CreateIndex
CREATE INDEX "Schedule_nextRunAt_idx" ON "Schedule"("nextRunAt");

-- CreateIndex
CREATE UNIQUE INDEX "Schedule_projectId_name_key" ON "Schedule"("projectId", "name");

-- CreateIndex
CREATE INDEX "Webhook_projectId_id_idx" ON "Webhook"("projectId", "id");

-- CreateIndex
CREATE INDEX "WebhookMessage_dueAt_idx" ON "WebhookMessage"("dueAt");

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

-- AddForeignKey
ALTER TABLE "Workflow" ADD CONSTRAINT "Workflow_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Schedule" ADD CONSTRAINT "Schedule_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Webhook" ADD CONSTRAINT "Webhook_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "WebhookMessage" ADD CONSTRAINT "WebhookMessage_webhookId_fkey" FOREIGN KEY ("webhookId") REFERENCES "Webhook"("id") ON DELETE CASCADE ON UPDATE CASCADE;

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

-- Whatever ends a job, its totals and its webhook messages are written with it.
CREATE FUNCTION record_job_ended() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  -- By pattern, since a cast to json would fail on an escaped NUL in the message.
  error_code text := coalesce(substring(NEW."errorJson" FROM '^\{"code":"(\w+)"'), '');
BEGIN
  INSERT INTO "JobTotal" AS total
  VALUES (NEW."kind", NEW."status"::text, error_code, 1, coalesce(extract(epoch FROM NEW."endedAt" - NEW."startedAt"), 0))
  ON CONFLICT ("kind", "status", "code")
  DO UPDATE SET "count" = total."count" + 1, "seconds" = total."seconds" + EXCLUDED."seconds";

  INSERT INTO "WebhookMessage" ("webhookId", "jobId", "body")
  SELECT "id", NEW."id", json_build_object(
    'type', 'job.ended',
    'timestamp', NEW."endedAt",
    'data', json_build_object(
      'id', NEW."id", 'kind', NEW."kind", 'status', NEW."status", 'errorCode', nullif(error_code, ''),
      'datasetId', NEW."datasetId", 'modelId', NEW."modelId", 'workflowId', NEW."workflowId"))::text
  FROM "Webhook" WHERE "projectId" = NEW."projectId"
  ON CONFLICT DO NOTHING;
  RETURN NULL;
END
$$;

CREATE TRIGGER job_ended AFTER UPDATE ON "Job" FOR EACH ROW
  WHEN (OLD."endedAt" IS NULL AND NEW."endedAt" IS NOT NULL)
  EXECUTE FUNCTION record_job_ended();
