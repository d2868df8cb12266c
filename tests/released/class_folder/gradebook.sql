BEGIN TRANSACTION;
CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL);
INSERT INTO "alembic_version" VALUES('e43177bfe90b');
CREATE TABLE assignment (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	duedate DATETIME, 
	course_id VARCHAR(128) NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name), 
	FOREIGN KEY(course_id) REFERENCES course (id)
);
INSERT INTO "assignment" VALUES('47d22db8bf314fc4b654aefa4574dec0','toy','2027-03-01 17:00:00.000000','npcourse');
CREATE TABLE base_cell (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	notebook_id VARCHAR(32) NOT NULL, 
	type VARCHAR(50), 
	PRIMARY KEY (id), 
	UNIQUE (name, notebook_id, type), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "base_cell" VALUES('db421f13d8dc4e209995702f38dfcac8','spread-test','be326a0c485f44beafb1879515150ab2','GradeCell');
INSERT INTO "base_cell" VALUES('af04cc34165e4f208728129009877b83','above-test','be326a0c485f44beafb1879515150ab2','GradeCell');
INSERT INTO "base_cell" VALUES('3fbf67572b2e47769d705364deb543f9','middle-test','be326a0c485f44beafb1879515150ab2','GradeCell');
INSERT INTO "base_cell" VALUES('be1dbb0bf4184263b10bec4f885f0a4b','why','be326a0c485f44beafb1879515150ab2','GradeCell');
INSERT INTO "base_cell" VALUES('4ad4eb3dac1f43e688dcb4daba654219','spread','be326a0c485f44beafb1879515150ab2','SolutionCell');
INSERT INTO "base_cell" VALUES('5e24ac5202db4d829a3dce917079d7f0','above','be326a0c485f44beafb1879515150ab2','SolutionCell');
INSERT INTO "base_cell" VALUES('0b44ed114a054e2d868579b2405b1c61','middle','be326a0c485f44beafb1879515150ab2','SolutionCell');
INSERT INTO "base_cell" VALUES('386e3a092a6440d6bc553d89806a8d2f','why','be326a0c485f44beafb1879515150ab2','SolutionCell');
CREATE TABLE comment (
	id VARCHAR(32) NOT NULL, 
	notebook_id VARCHAR(32), 
	cell_id VARCHAR(32), 
	auto_comment TEXT, 
	manual_comment TEXT, 
	PRIMARY KEY (id), 
	UNIQUE (cell_id, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES submitted_notebook (id), 
	FOREIGN KEY(cell_id) REFERENCES base_cell (id)
);
INSERT INTO "comment" VALUES('9e614f663cb74771abd6752a3bea8600','e73becb9f50745a2999f81db2ffdbe4b','4ad4eb3dac1f43e688dcb4daba654219',NULL,NULL);
INSERT INTO "comment" VALUES('118852ec9d864a5cbf44b96e1cf2ce60','e73becb9f50745a2999f81db2ffdbe4b','5e24ac5202db4d829a3dce917079d7f0',NULL,NULL);
INSERT INTO "comment" VALUES('35e0801335c44e6e808ea0eb29e4c42b','e73becb9f50745a2999f81db2ffdbe4b','0b44ed114a054e2d868579b2405b1c61',NULL,NULL);
INSERT INTO "comment" VALUES('60b60c3d8a2b440eab4bca44d9601d4a','e73becb9f50745a2999f81db2ffdbe4b','386e3a092a6440d6bc553d89806a8d2f',NULL,NULL);
INSERT INTO "comment" VALUES('61eb901949084ecda4f9a513ee31ce6d','51a6237f77634619b7c1d1813c53bf32','4ad4eb3dac1f43e688dcb4daba654219',NULL,NULL);
INSERT INTO "comment" VALUES('8afece8cce924eeda58ea22bb9ea1df6','51a6237f77634619b7c1d1813c53bf32','5e24ac5202db4d829a3dce917079d7f0',NULL,NULL);
INSERT INTO "comment" VALUES('dd9e1545c9bf450795d3d29063d8fef0','51a6237f77634619b7c1d1813c53bf32','0b44ed114a054e2d868579b2405b1c61',NULL,NULL);
INSERT INTO "comment" VALUES('44ada84763b44981a9c558937d443329','51a6237f77634619b7c1d1813c53bf32','386e3a092a6440d6bc553d89806a8d2f',NULL,'Say how far is far.');
CREATE TABLE course (
	id VARCHAR(128) NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (id)
);
INSERT INTO "course" VALUES('npcourse');
INSERT INTO "course" VALUES('default_course');
CREATE TABLE grade (
	id VARCHAR(32) NOT NULL, 
	notebook_id VARCHAR(32), 
	cell_id VARCHAR(32), 
	auto_score FLOAT, 
	manual_score FLOAT, 
	extra_credit FLOAT, 
	needs_manual_grade BOOLEAN NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (cell_id, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES submitted_notebook (id), 
	FOREIGN KEY(cell_id) REFERENCES base_cell (id)
);
INSERT INTO "grade" VALUES('69035880195046d3823f055b3676f008','e73becb9f50745a2999f81db2ffdbe4b','db421f13d8dc4e209995702f38dfcac8',4.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('e12bb81af7e949a4bfb2e73544d06e32','e73becb9f50745a2999f81db2ffdbe4b','af04cc34165e4f208728129009877b83',1.5,NULL,NULL,0);
INSERT INTO "grade" VALUES('02b4fcdebca848b8936e7f9dfc458074','e73becb9f50745a2999f81db2ffdbe4b','3fbf67572b2e47769d705364deb543f9',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('88593fa974d447c3ab957ff52e67eac0','e73becb9f50745a2999f81db2ffdbe4b','be1dbb0bf4184263b10bec4f885f0a4b',NULL,NULL,NULL,1);
INSERT INTO "grade" VALUES('2f2cbc49c9c14db2a56b93c59009f6a3','51a6237f77634619b7c1d1813c53bf32','db421f13d8dc4e209995702f38dfcac8',4.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('a32bdf4d8c7a484aba58b66de3297fd8','51a6237f77634619b7c1d1813c53bf32','af04cc34165e4f208728129009877b83',3.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('70d6c5f2927440f1928afc1a6fc960a0','51a6237f77634619b7c1d1813c53bf32','3fbf67572b2e47769d705364deb543f9',2.0,NULL,NULL,0);
INSERT INTO "grade" VALUES('8c43aa94cdaa445a90fc9b67c6ae8536','51a6237f77634619b7c1d1813c53bf32','be1dbb0bf4184263b10bec4f885f0a4b',NULL,4.5,NULL,0);
CREATE TABLE grade_cells (
	id VARCHAR(32) NOT NULL, 
	max_score FLOAT NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
INSERT INTO "grade_cells" VALUES('db421f13d8dc4e209995702f38dfcac8',4.0,'code');
INSERT INTO "grade_cells" VALUES('af04cc34165e4f208728129009877b83',3.0,'code');
INSERT INTO "grade_cells" VALUES('3fbf67572b2e47769d705364deb543f9',2.0,'code');
INSERT INTO "grade_cells" VALUES('be1dbb0bf4184263b10bec4f885f0a4b',6.0,'markdown');
CREATE TABLE notebook (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	assignment_id VARCHAR(32), 
	kernelspec VARCHAR(1024), 
	PRIMARY KEY (id), 
	UNIQUE (name, assignment_id), 
	FOREIGN KEY(assignment_id) REFERENCES assignment (id)
);
INSERT INTO "notebook" VALUES('be326a0c485f44beafb1879515150ab2','toy','47d22db8bf314fc4b654aefa4574dec0','{"display_name": "Python 3", "language": "python", "name": "python3"}');
CREATE TABLE solution_cells (
	id VARCHAR(32) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
INSERT INTO "solution_cells" VALUES('4ad4eb3dac1f43e688dcb4daba654219');
INSERT INTO "solution_cells" VALUES('5e24ac5202db4d829a3dce917079d7f0');
INSERT INTO "solution_cells" VALUES('0b44ed114a054e2d868579b2405b1c61');
INSERT INTO "solution_cells" VALUES('386e3a092a6440d6bc553d89806a8d2f');
CREATE TABLE source_cell (
	id VARCHAR(32) NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	locked BOOLEAN NOT NULL, 
	source TEXT, 
	checksum VARCHAR(128), 
	notebook_id VARCHAR(32), 
	PRIMARY KEY (id), 
	UNIQUE (name, notebook_id), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "source_cell" VALUES('56cd3ccc8f904f1c87346ad27e43fe61','title','markdown',1,'# A toy assignment on summaries of a sample','207bf040cf97d1fe075e15adb64536f7','be326a0c485f44beafb1879515150ab2');
INSERT INTO "source_cell" VALUES('ca80b73d9a724403b358f45c5e6c65de','setup','code',1,'import numpy as np
from numpy.testing import assert_equal

data = np.loadtxt("heights.txt")','034db4ebb168422715baf9ee37d7669f','be326a0c485f44beafb1879515150ab2');
INSERT INTO "source_cell" VALUES('d06480d80f5c4df398dbcf7f822da6a4','spread-task','markdown',1,'## 1. Spread

Write `spread(x)`, largest less smallest.','e41166485db83d85c864c3a287e47117','be326a0c485f44beafb1879515150ab2');
INSERT INTO "source_cell" VALUES('06741e17cf6347a2aa4d29a9ec0ee454','spread','code',0,'def spread(x):
    # YOUR CODE HERE
    raise NotImplementedError()','3ca3f83993b9ba41031799ad2a3ffb7c','be326a0c485f44beafb1879515150ab2');
INSERT INTO "source_cell" VALUES('af310090896f469c9c81d285c5984180','spread-test','code',1,'assert_equal(spread([1, 4]), 3)
### BEGIN HIDDEN TESTS
assert_equal(spread([5321, 1000, 2000]), 4321)
np.testing.assert_allclose(spread([2.5, 0.5]), 2)
### END HIDDEN TESTS','7c27a6aaf332fe6cb2ec42a4dfb13821','be326a0c485f44beafb1879515150ab2');
INSERT INTO "source_cell" VALUES('1ee41aec6ada4b9d87a68dcfd1a2469f','above-task','markdown',1,'## 2. Counting

Count the values strictly above a cut.','0bf9017d4b39bd3a3ce28cd7d667fd05','be326a0c485f44beafb1879515150ab2');
INSERT INTO "source_cell" VALUES('cc43b9cdfd104594a25cd53b1083ea39','above','code',0,'def count_above(x, cut):
    # YOUR CODE HERE
    raise NotImplementedError()','eb6633712bde54495ac25e5a7fb869b3','be326a0c485f44beafb1879515150ab2');
INSERT INTO "source_cell" VALUES('4ddb15b2229845b5a5eb8b62ede2c1a3','above-test','code',1,'assert count_above([1, 5], 2) == 1
### BEGIN HIDDEN TESTS
3.0 if count_above([2, 2, 7], 2) == 1 else 1.5
### END HIDDEN TESTS','de39caa3cb410635a9b5df6166e0931f','be326a0c485f44beafb1879515150ab2');
INSERT INTO "source_cell" VALUES('5e0ea4389a9e4083b89147fc1f52d532','middle-task','markdown',1,'## 3. The middle

Set `middle` to the median of the data.','8cb67080f7868e8b01d61485be87d0b9','be326a0c485f44beafb1879515150ab2');
INSERT INTO "source_cell" VALUES('b2841d2289e64fee96a5122a79fbb0c8','middle','code',0,'# Set middle.
# YOUR CODE HERE
raise NotImplementedError()','b3820dffb866ecae1df41266c1d361cb','be326a0c485f44beafb1879515150ab2');
INSERT INTO "source_cell" VALUES('8277064a16cf48c787a8d431a1bdb58a','middle-test','code',1,'assert middle == 170, ''Sort the heights first.''','7b72b4144575178c3e7354a84540e53a','be326a0c485f44beafb1879515150ab2');
INSERT INTO "source_cell" VALUES('d9ed650b9fce4f5abdbee3f209fa7cad','why-task','markdown',1,'## 4. In words

Say why the median is called robust.','fa14f0d0ee02ec126571870a1b1e338d','be326a0c485f44beafb1879515150ab2');
INSERT INTO "source_cell" VALUES('643230359422407d94de98c5baa82c75','why','markdown',0,'YOUR ANSWER HERE','a6375c71899b1fc5b235b0b7a5e92854','be326a0c485f44beafb1879515150ab2');
CREATE TABLE student (
	id VARCHAR(128) NOT NULL, 
	first_name VARCHAR(128), 
	last_name VARCHAR(128), 
	email VARCHAR(128), 
	lms_user_id VARCHAR(128), 
	PRIMARY KEY (id)
);
INSERT INTO "student" VALUES('sim-b',NULL,NULL,NULL,NULL);
INSERT INTO "student" VALUES('sim-a',NULL,NULL,NULL,NULL);
CREATE TABLE submitted_assignment (
	id VARCHAR(32) NOT NULL, 
	assignment_id VARCHAR(32), 
	student_id VARCHAR(128), 
	timestamp DATETIME, 
	extension DATETIME, 
	PRIMARY KEY (id), 
	UNIQUE (assignment_id, student_id), 
	FOREIGN KEY(assignment_id) REFERENCES assignment (id), 
	FOREIGN KEY(student_id) REFERENCES student (id)
);
INSERT INTO "submitted_assignment" VALUES('c8011e1b0d904da8be3938e19c4e3da5','47d22db8bf314fc4b654aefa4574dec0','sim-b','2027-03-01 20:58:20.000000',NULL);
INSERT INTO "submitted_assignment" VALUES('8b41472d9a4b41498d85919fb2a3ebd7','47d22db8bf314fc4b654aefa4574dec0','sim-a','2027-02-28 09:00:00.000000',NULL);
CREATE TABLE submitted_notebook (
	id VARCHAR(32) NOT NULL, 
	assignment_id VARCHAR(32), 
	notebook_id VARCHAR(32), 
	flagged BOOLEAN, 
	late_submission_penalty FLOAT, 
	PRIMARY KEY (id), 
	UNIQUE (notebook_id, assignment_id), 
	FOREIGN KEY(assignment_id) REFERENCES submitted_assignment (id), 
	FOREIGN KEY(notebook_id) REFERENCES notebook (id)
);
INSERT INTO "submitted_notebook" VALUES('e73becb9f50745a2999f81db2ffdbe4b','c8011e1b0d904da8be3938e19c4e3da5','be326a0c485f44beafb1879515150ab2',0,NULL);
INSERT INTO "submitted_notebook" VALUES('51a6237f77634619b7c1d1813c53bf32','8b41472d9a4b41498d85919fb2a3ebd7','be326a0c485f44beafb1879515150ab2',0,NULL);
CREATE TABLE task_cells (
	id VARCHAR(32) NOT NULL, 
	max_score FLOAT NOT NULL, 
	cell_type VARCHAR(8) NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(id) REFERENCES base_cell (id)
);
COMMIT;
