openapi: 3.1.0
info:
  title: Ditto Things
  version: "2"
  description: >
    An unofficial description of the Things and search API of Eclipse Ditto, written from its published behaviour. The
    Ditto project has not reviewed it. API 1 has the same paths under /api/1, with `acl` in place of `policyId` and the
    Thing's `definition`, and no PATCH.
servers:
  - url: http://localhost:8080/api/2
security:
  - basic: []
  - bearer: []

paths:
  /things:
    get:
      operationId: getThings
      summary: Read several Things, or follow their changes
      parameters:
        - { $ref: "#/components/parameters/ids" }
        - { $ref: "#/components/parameters/namespaces" }
        - { $ref: "#/components/parameters/fields" }
        - { $ref: "#/components/parameters/extraFields" }
        - { $ref: "#/components/parameters/filter" }
      responses:
        "200": { $ref: "#/components/responses/Things" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    post:
      operationId: postThing
      summary: Create a Thing with a generated name
      parameters:
        - { $ref: "#/components/parameters/namespace" }
        - { $ref: "#/components/parameters/putMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Thing" }
      responses:
        "201": { $ref: "#/components/responses/ThingCreated" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

  /things/{thingId}:
    parameters:
      - { $ref: "#/components/parameters/thingId" }
      - { $ref: "#/components/parameters/ifMatch" }
      - { $ref: "#/components/parameters/ifNoneMatch" }
      - { $ref: "#/components/parameters/condition" }
      - { $ref: "#/components/parameters/conditionHeader" }
    get:
      operationId: getThing
      summary: Read a Thing, or follow its changes
      parameters:
        - { $ref: "#/components/parameters/fields" }
        - { $ref: "#/components/parameters/extraFields" }
        - { $ref: "#/components/parameters/filter" }
      responses:
        "200": { $ref: "#/components/responses/Thing" }
        "304": { $ref: "#/components/responses/NotModified" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    put:
      operationId: putThing
      summary: Create or replace a Thing
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Thing" }
      responses:
        "201": { $ref: "#/components/responses/ThingCreated" }
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    patch:
      operationId: patchThing
      summary: Merge a patch into a Thing, creating it if absent
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/ThingPatch" }
      responses:
        "201": { $ref: "#/components/responses/ThingCreated" }
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    delete:
      operationId: deleteThing
      summary: Delete a Thing
      responses:
        "204": { $ref: "#/components/responses/Deleted" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

  /things/{thingId}/policyId:
    parameters:
      - { $ref: "#/components/parameters/thingId" }
      - { $ref: "#/components/parameters/ifMatch" }
      - { $ref: "#/components/parameters/ifNoneMatch" }
      - { $ref: "#/components/parameters/condition" }
      - { $ref: "#/components/parameters/conditionHeader" }
    get:
      operationId: getPolicyId
      summary: Read the policy id
      responses:
        "200": { $ref: "#/components/responses/PolicyId" }
        "304": { $ref: "#/components/responses/NotModified" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    put:
      operationId: putPolicyId
      summary: Set the policy id
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/PolicyId" }
      responses:
        "201": { $ref: "#/components/responses/PolicyIdCreated" }
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    patch:
      operationId: patchPolicyId
      summary: Merge a patch into the policy id
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Patch" }
      responses:
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

  /things/{thingId}/definition:
    parameters:
      - { $ref: "#/components/parameters/thingId" }
      - { $ref: "#/components/parameters/ifMatch" }
      - { $ref: "#/components/parameters/ifNoneMatch" }
      - { $ref: "#/components/parameters/condition" }
      - { $ref: "#/components/parameters/conditionHeader" }
    get:
      operationId: getDefinition
      summary: Read the definition
      responses:
        "200": { $ref: "#/components/responses/Definition" }
        "304": { $ref: "#/components/responses/NotModified" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    put:
      operationId: putDefinition
      summary: Set the definition
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Definition" }
      responses:
        "201": { $ref: "#/components/responses/DefinitionCreated" }
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    patch:
      operationId: patchDefinition
      summary: Merge a patch into the definition
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Patch" }
      responses:
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    delete:
      operationId: deleteDefinition
      summary: Delete the definition
      responses:
        "204": { $ref: "#/components/responses/Deleted" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

  /things/{thingId}/acl:
    parameters:
      - { $ref: "#/components/parameters/thingId" }
      - { $ref: "#/components/parameters/ifMatch" }
      - { $ref: "#/components/parameters/ifNoneMatch" }
      - { $ref: "#/components/parameters/condition" }
      - { $ref: "#/components/parameters/conditionHeader" }
    get:
      operationId: getAcl
      summary: Read the access control list (API 1)
      parameters:
        - { $ref: "#/components/parameters/fields" }
      responses:
        "200": { $ref: "#/components/responses/Acl" }
        "304": { $ref: "#/components/responses/NotModified" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    put:
      operationId: putAcl
      summary: Set the access control list (API 1)
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Acl" }
      responses:
        "201": { $ref: "#/components/responses/AclCreated" }
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

  /things/{thingId}/acl/{subject}:
    parameters:
      - { $ref: "#/components/parameters/thingId" }
      - { $ref: "#/components/parameters/subject" }
      - { $ref: "#/components/parameters/ifMatch" }
      - { $ref: "#/components/parameters/ifNoneMatch" }
      - { $ref: "#/components/parameters/condition" }
      - { $ref: "#/components/parameters/conditionHeader" }
    get:
      operationId: getAclEntry
      summary: Read one subject's permissions (API 1)
      parameters:
        - { $ref: "#/components/parameters/fields" }
      responses:
        "200": { $ref: "#/components/responses/AclEntry" }
        "304": { $ref: "#/components/responses/NotModified" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    put:
      operationId: putAclEntry
      summary: Set one subject's permissions (API 1)
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/AclEntry" }
      responses:
        "201": { $ref: "#/components/responses/AclEntryCreated" }
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    delete:
      operationId: deleteAclEntry
      summary: Delete one subject's permissions (API 1)
      responses:
        "204": { $ref: "#/components/responses/Deleted" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

  /things/{thingId}/attributes:
    parameters:
      - { $ref: "#/components/parameters/thingId" }
      - { $ref: "#/components/parameters/ifMatch" }
      - { $ref: "#/components/parameters/ifNoneMatch" }
      - { $ref: "#/components/parameters/condition" }
      - { $ref: "#/components/parameters/conditionHeader" }
    get:
      operationId: getAttributes
      summary: Read or follow all attributes
      parameters:
        - { $ref: "#/components/parameters/fields" }
      responses:
        "200": { $ref: "#/components/responses/Attributes" }
        "304": { $ref: "#/components/responses/NotModified" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    put:
      operationId: putAttributes
      summary: Set all attributes
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Attributes" }
      responses:
        "201": { $ref: "#/components/responses/AttributesCreated" }
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    patch:
      operationId: patchAttributes
      summary: Merge a patch into all attributes
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Patch" }
      responses:
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    delete:
      operationId: deleteAttributes
      summary: Delete all attributes
      responses:
        "204": { $ref: "#/components/responses/Deleted" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

  /things/{thingId}/attributes/{attributePath}:
    parameters:
      - { $ref: "#/components/parameters/thingId" }
      - { $ref: "#/components/parameters/attributePath" }
      - { $ref: "#/components/parameters/ifMatch" }
      - { $ref: "#/components/parameters/ifNoneMatch" }
      - { $ref: "#/components/parameters/condition" }
      - { $ref: "#/components/parameters/conditionHeader" }
    get:
      operationId: getAttribute
      summary: Read or follow one attribute
      parameters:
        - { $ref: "#/components/parameters/fields" }
      responses:
        "200": { $ref: "#/components/responses/Value" }
        "304": { $ref: "#/components/responses/NotModified" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    put:
      operationId: putAttribute
      summary: Set one attribute
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Value" }
      responses:
        "201": { $ref: "#/components/responses/ValueCreated" }
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    patch:
      operationId: patchAttribute
      summary: Merge a patch into one attribute
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Patch" }
      responses:
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    delete:
      operationId: deleteAttribute
      summary: Delete one attribute
      responses:
        "204": { $ref: "#/components/responses/Deleted" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

  /things/{thingId}/features:
    parameters:
      - { $ref: "#/components/parameters/thingId" }
      - { $ref: "#/components/parameters/ifMatch" }
      - { $ref: "#/components/parameters/ifNoneMatch" }
      - { $ref: "#/components/parameters/condition" }
      - { $ref: "#/components/parameters/conditionHeader" }
    get:
      operationId: getFeatures
      summary: Read or follow all features
      parameters:
        - { $ref: "#/components/parameters/fields" }
      responses:
        "200": { $ref: "#/components/responses/Features" }
        "304": { $ref: "#/components/responses/NotModified" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    put:
      operationId: putFeatures
      summary: Set all features
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Features" }
      responses:
        "201": { $ref: "#/components/responses/FeaturesCreated" }
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    patch:
      operationId: patchFeatures
      summary: Merge a patch into all features
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Patch" }
      responses:
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    delete:
      operationId: deleteFeatures
      summary: Delete all features
      responses:
        "204": { $ref: "#/components/responses/Deleted" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

  /things/{thingId}/features/{featureId}:
    parameters:
      - { $ref: "#/components/parameters/thingId" }
      - { $ref: "#/components/parameters/featureId" }
      - { $ref: "#/components/parameters/ifMatch" }
      - { $ref: "#/components/parameters/ifNoneMatch" }
      - { $ref: "#/components/parameters/condition" }
      - { $ref: "#/components/parameters/conditionHeader" }
    get:
      operationId: getFeature
      summary: Read or follow one feature
      parameters:
        - { $ref: "#/components/parameters/fields" }
      responses:
        "200": { $ref: "#/components/responses/Feature" }
        "304": { $ref: "#/components/responses/NotModified" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    put:
      operationId: putFeature
      summary: Set one feature
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Feature" }
      responses:
        "201": { $ref: "#/components/responses/FeatureCreated" }
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    patch:
      operationId: patchFeature
      summary: Merge a patch into one feature
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Patch" }
      responses:
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    delete:
      operationId: deleteFeature
      summary: Delete one feature
      responses:
        "204": { $ref: "#/components/responses/Deleted" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

  /things/{thingId}/features/{featureId}/definition:
    parameters:
      - { $ref: "#/components/parameters/thingId" }
      - { $ref: "#/components/parameters/featureId" }
      - { $ref: "#/components/parameters/ifMatch" }
      - { $ref: "#/components/parameters/ifNoneMatch" }
      - { $ref: "#/components/parameters/condition" }
      - { $ref: "#/components/parameters/conditionHeader" }
    get:
      operationId: getFeatureDefinition
      summary: Read a feature's definition
      responses:
        "200": { $ref: "#/components/responses/FeatureDefinition" }
        "304": { $ref: "#/components/responses/NotModified" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    put:
      operationId: putFeatureDefinition
      summary: Set a feature's definition
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/FeatureDefinition" }
      responses:
        "201": { $ref: "#/components/responses/FeatureDefinitionCreated" }
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    patch:
      operationId: patchFeatureDefinition
      summary: Merge a patch into a feature's definition
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Patch" }
      responses:
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    delete:
      operationId: deleteFeatureDefinition
      summary: Delete a feature's definition
      responses:
        "204": { $ref: "#/components/responses/Deleted" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

  /things/{thingId}/features/{featureId}/properties:
    parameters:
      - { $ref: "#/components/parameters/thingId" }
      - { $ref: "#/components/parameters/featureId" }
      - { $ref: "#/components/parameters/ifMatch" }
      - { $ref: "#/components/parameters/ifNoneMatch" }
      - { $ref: "#/components/parameters/condition" }
      - { $ref: "#/components/parameters/conditionHeader" }
    get:
      operationId: getProperties
      summary: Read or follow a feature's properties
      parameters:
        - { $ref: "#/components/parameters/fields" }
      responses:
        "200": { $ref: "#/components/responses/Properties" }
        "304": { $ref: "#/components/responses/NotModified" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    put:
      operationId: putProperties
      summary: Set a feature's properties
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Properties" }
      responses:
        "201": { $ref: "#/components/responses/PropertiesCreated" }
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    patch:
      operationId: patchProperties
      summary: Merge a patch into a feature's properties
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Patch" }
      responses:
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    delete:
      operationId: deleteProperties
      summary: Delete a feature's properties
      responses:
        "204": { $ref: "#/components/responses/Deleted" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

  /things/{thingId}/features/{featureId}/properties/{propertyPath}:
    parameters:
      - { $ref: "#/components/parameters/thingId" }
      - { $ref: "#/components/parameters/featureId" }
      - { $ref: "#/components/parameters/propertyPath" }
      - { $ref: "#/components/parameters/ifMatch" }
      - { $ref: "#/components/parameters/ifNoneMatch" }
      - { $ref: "#/components/parameters/condition" }
      - { $ref: "#/components/parameters/conditionHeader" }
    get:
      operationId: getProperty
      summary: Read or follow one property
      parameters:
        - { $ref: "#/components/parameters/fields" }
      responses:
        "200": { $ref: "#/components/responses/Value" }
        "304": { $ref: "#/components/responses/NotModified" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    put:
      operationId: putProperty
      summary: Set one property
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Value" }
      responses:
        "201": { $ref: "#/components/responses/ValueCreated" }
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    patch:
      operationId: patchProperty
      summary: Merge a patch into one property
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Patch" }
      responses:
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    delete:
      operationId: deleteProperty
      summary: Delete one property
      responses:
        "204": { $ref: "#/components/responses/Deleted" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

  /things/{thingId}/features/{featureId}/desiredProperties:
    parameters:
      - { $ref: "#/components/parameters/thingId" }
      - { $ref: "#/components/parameters/featureId" }
      - { $ref: "#/components/parameters/ifMatch" }
      - { $ref: "#/components/parameters/ifNoneMatch" }
      - { $ref: "#/components/parameters/condition" }
      - { $ref: "#/components/parameters/conditionHeader" }
    get:
      operationId: getDesiredProperties
      summary: Read or follow a feature's desired properties
      parameters:
        - { $ref: "#/components/parameters/fields" }
      responses:
        "200": { $ref: "#/components/responses/Properties" }
        "304": { $ref: "#/components/responses/NotModified" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    put:
      operationId: putDesiredProperties
      summary: Set a feature's desired properties
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Properties" }
      responses:
        "201": { $ref: "#/components/responses/PropertiesCreated" }
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    patch:
      operationId: patchDesiredProperties
      summary: Merge a patch into a feature's desired properties
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Patch" }
      responses:
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    delete:
      operationId: deleteDesiredProperties
      summary: Delete a feature's desired properties
      responses:
        "204": { $ref: "#/components/responses/Deleted" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

  /things/{thingId}/features/{featureId}/desiredProperties/{propertyPath}:
    parameters:
      - { $ref: "#/components/parameters/thingId" }
      - { $ref: "#/components/parameters/featureId" }
      - { $ref: "#/components/parameters/propertyPath" }
      - { $ref: "#/components/parameters/ifMatch" }
      - { $ref: "#/components/parameters/ifNoneMatch" }
      - { $ref: "#/components/parameters/condition" }
      - { $ref: "#/components/parameters/conditionHeader" }
    get:
      operationId: getDesiredProperty
      summary: Read or follow one desired property
      parameters:
        - { $ref: "#/components/parameters/fields" }
      responses:
        "200": { $ref: "#/components/responses/Value" }
        "304": { $ref: "#/components/responses/NotModified" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    put:
      operationId: putDesiredProperty
      summary: Set one desired property
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Value" }
      responses:
        "201": { $ref: "#/components/responses/ValueCreated" }
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    patch:
      operationId: patchDesiredProperty
      summary: Merge a patch into one desired property
      parameters:
        - { $ref: "#/components/parameters/ifEqual" }
        - { $ref: "#/components/parameters/putMetadata" }
        - { $ref: "#/components/parameters/deleteMetadata" }
      requestBody: { $ref: "#/components/requestBodies/Patch" }
      responses:
        "204": { $ref: "#/components/responses/Changed" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    delete:
      operationId: deleteDesiredProperty
      summary: Delete one desired property
      responses:
        "204": { $ref: "#/components/responses/Deleted" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

  /search/things:
    get:
      operationId: searchThings
      summary: Find Things, a page at a time or as a stream
      parameters:
        - { $ref: "#/components/parameters/filter" }
        - { $ref: "#/components/parameters/namespaces" }
        - { $ref: "#/components/parameters/fields" }
        - { $ref: "#/components/parameters/option" }
        - { $ref: "#/components/parameters/lastEventId" }
      responses:
        "200": { $ref: "#/components/responses/Matches" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    post:
      operationId: postSearchThings
      summary: Find Things, with the query in a form
      requestBody: { $ref: "#/components/requestBodies/Search" }
      responses:
        "200": { $ref: "#/components/responses/Page" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

  /search/things/count:
    get:
      operationId: countThings
      summary: Count matching Things
      parameters:
        - { $ref: "#/components/parameters/filter" }
        - { $ref: "#/components/parameters/namespaces" }
      responses:
        "200": { $ref: "#/components/responses/Count" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }
    post:
      operationId: postCountThings
      summary: Count matching Things, with the query in a form
      requestBody: { $ref: "#/components/requestBodies/Count" }
      responses:
        "200": { $ref: "#/components/responses/Count" }
        4XX: { $ref: "#/components/responses/Failure" }
        5XX: { $ref: "#/components/responses/Failure" }

components:
  securitySchemes:
    basic: { type: http, scheme: basic }
    bearer: { type: http, scheme: bearer }

  parameters:
    thingId:
      name: thingId
      in: path
      required: true
      description: The Thing's id, as `namespace:name`.
      schema: { type: string }
    featureId:
      name: featureId
      in: path
      required: true
      description: The feature's name.
      schema: { type: string }
    subject:
      name: subject
      in: path
      required: true
      description: The name of a caller.
      schema: { type: string }
    attributePath:
      name: attributePath
      in: path
      required: true
      description: A path below the attributes, such as `size/width`.
      x-livespec-style: pointer
      schema: { type: string }
    propertyPath:
      name: propertyPath
      in: path
      required: true
      description: A path below the properties, such as `status/rpm`.
      x-livespec-style: pointer
      schema: { type: string }
    ids:
      name: ids
      in: query
      description: Only the Things with these ids.
      style: form
      explode: false
      schema: { type: array, items: { type: string } }
    namespaces:
      name: namespaces
      in: query
      description: Only the Things in exactly these namespaces.
      style: form
      explode: false
      schema: { type: array, items: { type: string } }
    namespace:
      name: namespace
      in: query
      description: The namespace of the new Thing.
      schema: { type: string }
    fields:
      name: fields
      in: query
      description: The paths to return, such as `thingId,attributes(site,size/width)`.
      schema: { type: string }
    extraFields:
      name: extraFields
      in: query
      description: On a change stream, the paths of the current state to add to each change before `filter` is tested.
      schema: { type: string }
    filter:
      name: filter
      in: query
      description: An RQL condition, such as `eq(attributes/site,"dock")`. It applies to searches and change streams.
      schema: { type: string }
    option:
      name: option
      in: query
      description: Order and paging, such as `sort(-attributes/rank,+thingId),size(10),cursor(X)`.
      schema: { type: string }
    ifMatch:
      name: If-Match
      in: header
      description: Go on only if the ETag is one of these. `*` asks that the target exists.
      schema: { type: string }
    ifNoneMatch:
      name: If-None-Match
      in: header
      description: Go on only if the ETag is none of these. `*` asks that the target is absent.
      schema: { type: string }
    condition:
      name: condition
      in: query
      description: Go on only if this RQL holds for the Thing, such as `eq(attributes/site,"dock")`. Otherwise 412.
      schema: { type: string }
    conditionHeader:
      name: condition
      in: header
      description: The same as `condition` in the query.
      schema: { type: string }
    ifEqual:
      name: if-equal
      in: header
      description: With `skip`, a write that changes nothing gets 412. `skip-minimizing-merge` also trims a patch to what it changes.
      schema: { type: string, enum: [update, skip, skip-minimizing-merge] }
    putMetadata:
      name: put-metadata
      in: header
      description: 'A JSON array of what to store under `_metadata`, such as `[{"key":"*/by","value":"ann"}]`.'
      schema: { type: string }
    deleteMetadata:
      name: delete-metadata
      in: header
      description: The paths to remove from `_metadata`, separated by commas.
      schema: { type: string }
    lastEventId:
      name: Last-Event-ID
      in: header
      description: On a stream, the id of the Thing after which to go on.
      schema: { type: string }

  headers:
    ETag:
      description: '`"rev:3"` for a Thing, and an opaque `"hash:..."` for a part of one.'
      schema: { type: string }
    Location:
      description: The URL of what was created.
      schema: { type: string }

  requestBodies:
    Thing:
      content: { application/json: { schema: { $ref: "#/components/schemas/Thing" } } }
    ThingPatch:
      required: true
      description: A JSON merge patch. `null` deletes a member, or under the key `{{ ~regex~ }}` every member that matches.
      content: { application/merge-patch+json: { schema: { type: [object, "null"], additionalProperties: true } } }
    Patch:
      required: true
      description: A JSON merge patch for this part. A bare `null` deletes it.
      content: { application/merge-patch+json: { schema: {} } }
    PolicyId:
      required: true
      content: { application/json: { schema: { $ref: "#/components/schemas/PolicyId" } } }
    Definition:
      required: true
      content: { application/json: { schema: { $ref: "#/components/schemas/Definition" } } }
    Acl:
      required: true
      content: { application/json: { schema: { $ref: "#/components/schemas/Acl" } } }
    AclEntry:
      required: true
      content: { application/json: { schema: { $ref: "#/components/schemas/AclEntry" } } }
    Attributes:
      required: true
      content: { application/json: { schema: { $ref: "#/components/schemas/Attributes" } } }
    Value:
      required: true
      content: { application/json: { schema: {} } }
    Features:
      required: true
      content: { application/json: { schema: { $ref: "#/components/schemas/Features" } } }
    Feature:
      required: true
      content: { application/json: { schema: { $ref: "#/components/schemas/Feature" } } }
    FeatureDefinition:
      required: true
      content: { application/json: { schema: { $ref: "#/components/schemas/FeatureDefinition" } } }
    Properties:
      required: true
      content: { application/json: { schema: { $ref: "#/components/schemas/Properties" } } }
    Search:
      content:
        application/x-www-form-urlencoded:
          schema:
            type: object
            properties:
              filter: { type: string }
              namespaces: { type: string, description: Separated by commas. }
              fields: { type: string }
              option: { type: string }
    Count:
      content:
        application/x-www-form-urlencoded:
          schema:
            type: object
            properties:
              filter: { type: string }
              namespaces: { type: string, description: Separated by commas. }

  responses:
    Things:
      description: The readable Things, or a stream of their changes.
      content:
        application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Thing" } } }
        text/event-stream: { schema: { type: string } }
    Thing:
      description: "The Thing. With `Accept: text/event-stream`, the change stream of /things for this Thing alone."
      headers: { ETag: { $ref: "#/components/headers/ETag" } }
      content:
        application/json: { schema: { $ref: "#/components/schemas/Thing" } }
    ThingCreated:
      description: The new Thing.
      headers: { ETag: { $ref: "#/components/headers/ETag" }, Location: { $ref: "#/components/headers/Location" } }
      content: { application/json: { schema: { $ref: "#/components/schemas/Thing" } } }
    PolicyId:
      description: The value.
      headers: { ETag: { $ref: "#/components/headers/ETag" } }
      content: { application/json: { schema: { $ref: "#/components/schemas/PolicyId" } } }
    PolicyIdCreated:
      description: The new value.
      headers: { ETag: { $ref: "#/components/headers/ETag" }, Location: { $ref: "#/components/headers/Location" } }
      content: { application/json: { schema: { $ref: "#/components/schemas/PolicyId" } } }
    Definition:
      description: The value.
      headers: { ETag: { $ref: "#/components/headers/ETag" } }
      content: { application/json: { schema: { $ref: "#/components/schemas/Definition" } } }
    DefinitionCreated:
      description: The new value.
      headers: { ETag: { $ref: "#/components/headers/ETag" }, Location: { $ref: "#/components/headers/Location" } }
      content: { application/json: { schema: { $ref: "#/components/schemas/Definition" } } }
    Acl:
      description: The value.
      headers: { ETag: { $ref: "#/components/headers/ETag" } }
      content: { application/json: { schema: { $ref: "#/components/schemas/Acl" } } }
    AclCreated:
      description: The new value.
      headers: { ETag: { $ref: "#/components/headers/ETag" }, Location: { $ref: "#/components/headers/Location" } }
      content: { application/json: { schema: { $ref: "#/components/schemas/Acl" } } }
    AclEntry:
      description: The value.
      headers: { ETag: { $ref: "#/components/headers/ETag" } }
      content: { application/json: { schema: { $ref: "#/components/schemas/AclEntry" } } }
    AclEntryCreated:
      description: The new value.
      headers: { ETag: { $ref: "#/components/headers/ETag" }, Location: { $ref: "#/components/headers/Location" } }
      content: { application/json: { schema: { $ref: "#/components/schemas/AclEntry" } } }
    Attributes:
      description: The value, or a stream of what is written there.
      headers: { ETag: { $ref: "#/components/headers/ETag" } }
      content:
        application/json: { schema: { $ref: "#/components/schemas/Attributes" } }
        text/event-stream: { schema: { $ref: "#/components/schemas/WrittenValue" } }
    AttributesCreated:
      description: The new value.
      headers: { ETag: { $ref: "#/components/headers/ETag" }, Location: { $ref: "#/components/headers/Location" } }
      content: { application/json: { schema: { $ref: "#/components/schemas/Attributes" } } }
    Value:
      description: The value, or a stream of what is written there.
      headers: { ETag: { $ref: "#/components/headers/ETag" } }
      content:
        application/json: { schema: {} }
        text/event-stream: { schema: { $ref: "#/components/schemas/WrittenValue" } }
    ValueCreated:
      description: The new value.
      headers: { ETag: { $ref: "#/components/headers/ETag" }, Location: { $ref: "#/components/headers/Location" } }
      content: { application/json: { schema: {} } }
    Features:
      description: The value, or a stream of what is written there.
      headers: { ETag: { $ref: "#/components/headers/ETag" } }
      content:
        application/json: { schema: { $ref: "#/components/schemas/Features" } }
        text/event-stream: { schema: { $ref: "#/components/schemas/WrittenValue" } }
    FeaturesCreated:
      description: The new value.
      headers: { ETag: { $ref: "#/components/headers/ETag" }, Location: { $ref: "#/components/headers/Location" } }
      content: { application/json: { schema: { $ref: "#/components/schemas/Features" } } }
    Feature:
      description: The value, or a stream of what is written there.
      headers: { ETag: { $ref: "#/components/headers/ETag" } }
      content:
        application/json: { schema: { $ref: "#/components/schemas/Feature" } }
        text/event-stream: { schema: { $ref: "#/components/schemas/WrittenValue" } }
    FeatureCreated:
      description: The new value.
      headers: { ETag: { $ref: "#/components/headers/ETag" }, Location: { $ref: "#/components/headers/Location" } }
      content: { application/json: { schema: { $ref: "#/components/schemas/Feature" } } }
    FeatureDefinition:
      description: The value.
      headers: { ETag: { $ref: "#/components/headers/ETag" } }
      content: { application/json: { schema: { $ref: "#/components/schemas/FeatureDefinition" } } }
    FeatureDefinitionCreated:
      description: The new value.
      headers: { ETag: { $ref: "#/components/headers/ETag" }, Location: { $ref: "#/components/headers/Location" } }
      content: { application/json: { schema: { $ref: "#/components/schemas/FeatureDefinition" } } }
    Properties:
      description: The value, or a stream of what is written there.
      headers: { ETag: { $ref: "#/components/headers/ETag" } }
      content:
        application/json: { schema: { $ref: "#/components/schemas/Properties" } }
        text/event-stream: { schema: { $ref: "#/components/schemas/WrittenValue" } }
    PropertiesCreated:
      description: The new value.
      headers: { ETag: { $ref: "#/components/headers/ETag" }, Location: { $ref: "#/components/headers/Location" } }
      content: { application/json: { schema: { $ref: "#/components/schemas/Properties" } } }
    Matches:
      description: A page of matches, or a stream of them all.
      content:
        application/json: { schema: { $ref: "#/components/schemas/SearchResult" } }
        text/event-stream: { schema: { type: string } }
    Page:
      description: A page of matches.
      content: { application/json: { schema: { $ref: "#/components/schemas/SearchResult" } } }
    Count:
      description: How many readable Things match.
      content: { application/json: { schema: { type: integer, minimum: 0 } } }
    Changed:
      description: It was written.
      headers: { ETag: { $ref: "#/components/headers/ETag" } }
    Deleted:
      description: It was deleted.
    NotModified:
      description: The ETag is one of If-None-Match.
      headers: { ETag: { $ref: "#/components/headers/ETag" } }
    Failure:
      description: The request failed. Only `status` is stable between versions of Ditto.
      content: { application/json: { schema: { $ref: "#/components/schemas/DittoError" } } }

  schemas:
    Thing:
      type: object
      description: A digital twin. `fields` can leave out any member, and those that start with `_` appear only when selected.
      additionalProperties: true
      properties:
        thingId:
          type: string
          maxLength: 256
          pattern: '^(?:[a-zA-Z]\w*(?:[.-][a-zA-Z]\w*)*)?:[^/\x00-\x1F\x7F-\xFF]+$'
          examples: ["org.example.plant:pump-1"]
        policyId: { $ref: "#/components/schemas/PolicyId" }
        definition: { $ref: "#/components/schemas/Definition" }
        acl: { $ref: "#/components/schemas/Acl" }
        attributes: { $ref: "#/components/schemas/Attributes" }
        features: { $ref: "#/components/schemas/Features" }
        _namespace: { type: string, readOnly: true }
        _revision: { type: integer, minimum: 1, readOnly: true }
        _created: { type: string, format: date-time, readOnly: true }
        _modified: { type: string, format: date-time, readOnly: true }
        _metadata: { type: object, additionalProperties: {} }
    PolicyId: { type: string, description: API 2 only. It has the form of a Thing's id and defaults to it. }
    Definition: { type: string, description: API 2 only. It names the Thing's model. }
    Acl:
      type: object
      description: API 1 only. The permissions of each subject.
      additionalProperties: { $ref: "#/components/schemas/AclEntry" }
    AclEntry:
      type: object
      properties:
        READ: { type: boolean }
        WRITE: { type: boolean }
        ADMINISTRATE: { type: boolean }
    Attributes: { type: object, additionalProperties: {} }
    Features:
      type: object
      additionalProperties: { $ref: "#/components/schemas/Feature" }
    Feature:
      type: object
      additionalProperties: true
      properties:
        definition: { $ref: "#/components/schemas/FeatureDefinition" }
        properties: { $ref: "#/components/schemas/Properties" }
        desiredProperties: { $ref: "#/components/schemas/Properties" }
    FeatureDefinition: { type: array, items: { type: string } }
    Properties: { type: object, additionalProperties: {} }
    WrittenValue:
      description: What a change wrote at the path that is followed, as JSON.
      type: [object, array, string, number, boolean, "null"]
    SearchResult:
      type: object
      required: [items]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/Thing" } }
        cursor: { type: string, description: "Send it back as `cursor(...)` in `option`. The last page has none." }
        nextPageOffset: { type: integer, description: "Where the next page of a `limit(offset,count)` search starts." }
    DittoError:
      type: object
      required: [status, error, message]
      properties:
        status: { type: integer }
        error: { type: string, examples: ["things:thing.notfound"] }
        message: { type: string }
        description: { type: string }
        href: { type: string }
